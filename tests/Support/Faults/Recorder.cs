using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using IdkS.Service.Monitoring;
using Microsoft.Extensions.Logging;

namespace IdkS.Tests.Support.Faults;

/// <summary>Hears the service's log events and metrics, as an exporter would.</summary>
internal sealed class Recorder : ILoggerProvider, ILogger
{
    private readonly MeterListener _listener = new();

    public ConcurrentQueue<LogEvent> Logs { get; } = new();

    public ConcurrentQueue<(string Name, double Value, int Dimensions)> Measurements { get; } = new();

    public double Total(string metric) => Measurements.Where(entry => entry.Name == metric).Sum(entry => entry.Value);

    public List<LogEvent> Named(string name) => [.. Logs.Where(log => log.Name == name)];

    public void ListenTo(IMeterFactory meters)
    {
        _listener.InstrumentPublished = (instrument, listener) =>
        {
            if (instrument.Meter.Scope == meters && instrument.Meter.Name == ServiceSignals.MeterName)
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        _listener.SetMeasurementEventCallback<long>((instrument, value, tags, _) => Hear(instrument, value, tags.Length));
        _listener.SetMeasurementEventCallback<double>((instrument, value, tags, _) => Hear(instrument, value, tags.Length));
        _listener.Start();
    }

    public ILogger CreateLogger(string categoryName) => this;

    public IDisposable BeginScope<TState>(TState state) => null;

    public bool IsEnabled(LogLevel logLevel) => true;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception exception, Func<TState, Exception, string> formatter) =>
        Logs.Enqueue(new(eventId.Name, formatter(state, exception), (state as IEnumerable<KeyValuePair<string, object>>)?.ToDictionary()));

    public void Dispose() => _listener.Dispose();

    private void Hear(Instrument instrument, double value, int dimensions) => Measurements.Enqueue((instrument.Name, value, dimensions));

    internal sealed record LogEvent(string Name, string Message, Dictionary<string, object> Properties);
}
