using IdkS.Service.Telemetry;

namespace IdkS.Cli.Reporting;

/// <summary>Gathers the results of <c>idks score</c>, and writes them as one self-contained page.</summary>
internal sealed class Report(string path, string source, string method, bool raisesAlarms) : IDisposable
{
    private readonly StreamWriter _output = new(path);
    private long _rows;

    public void Add(long row, Reading reading, double? score, Anomaly? anomaly) => _rows = Math.Max(_rows, row);

    public void Write() => _output.Write($"{source}: {_rows} rows by {method}, alarms: {raisesAlarms}");

    public void Dispose() => _output.Dispose();
}
