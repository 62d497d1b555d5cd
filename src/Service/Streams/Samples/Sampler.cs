using IdkS.Service.Streams.Events;
using IdkS.Telemetry;
using IdkS.Time;

namespace IdkS.Service.Streams.Samples;

/// <summary>Makes one stream's readings into samples: of each feature, the first value in each second.</summary>
/// <remarks>It needs nothing from an earlier batch, so a redelivery gives the samples that a crash has lost.</remarks>
internal sealed class Sampler
{
    public List<Sample> Samples { get; } = [];

    /// <param name="detector">One that has learnt the reading.</param>
    /// <param name="number">The reading's number in its stream, or null if it must be looked up.</param>
    public void Add(in Reading reading, EventPosition position, Detector detector, long? number, bool isHistory)
    {
        var time = Clock.IsPlausible(reading.Time, position.EnqueuedAt) ? reading.Time!.Value.UtcDateTime : position.EnqueuedAt;
        var features = detector.FeatureSet;
        var sample = Samples.Count > 0 ? Samples[^1] : null;
        var isNew = sample?.Second != time.Ticks / TimeSpan.TicksPerSecond || !features.Equals(sample.Features);
        if (isNew)
        {
            var values = new double[features.Names.Length];
            Array.Fill(values, double.NaN);
            sample = new(reading.Stream, features, values, time, position, number ?? detector.ReadingAt(time), reading.Device, isHistory);
            Samples.Add(sample);
        }

        for (var index = 0; index < reading.Names.Length && (isNew || sample!.Values.AsSpan().Contains(double.NaN)); index++)
        {
            if (features.IndexOf(reading.Names[index]) is >= 0 and var place && double.IsNaN(sample!.Values[place]))
            {
                sample.Values[place] = reading.Values[index];
            }
        }
    }
}
