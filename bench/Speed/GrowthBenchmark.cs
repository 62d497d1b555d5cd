using System.CommandLine;
using IdkS.Bench.Accuracy;

namespace IdkS.Bench.Speed;

/// <summary>How the cost of a reading grows with each setting, once the window is full.</summary>
internal sealed class GrowthBenchmark : IBenchmark
{
    private const int Timed = 10_000;
    private const int Features = 8;

    public Command Create()
    {
        var command = new Command("growth", "Microseconds a reading against d, ψ, t, ω and the stream's length.");
        command.SetAction(_ =>
        {
            MarkdownTable.Start("Varied", "Values", "µs a reading");
            Sweep("Features d", [1, 2, 3, 5, 8, 32, 128], dimensions => Warmed(new(), dimensions));
            Sweep("One sample size ψ", [2, 4, 8, 16, 32, 64], size => Warmed(new() { SampleSize = size }));
            Sweep("Partitionings t", [48, 96, 192, 384], count => Warmed(new() { Partitionings = count }));
            Sweep("Window ω", [512, 2048, 8192, 32_768], window => Warmed(new() { Window = window }));
            Sweep("Readings so far", [10_000, 100_000, 1_000_000, 5_000_000], readings => Warmed(new(), Features, readings));
        });
        return command;
    }

    private static void Sweep(string setting, int[] values, Func<int, Action> prepare)
    {
        var microseconds = Race.Seconds([.. values.Select(prepare)]).Select(seconds => $"{1e6 * seconds / Timed:F1}");
        MarkdownTable.Row(setting, string.Join(" / ", values.Select(value => $"{value:N0}")), string.Join(" / ", microseconds));
    }

    private static Action Warmed(DetectorOptions options, int dimensions = Features, int readings = 0)
    {
        var (detector, noise) = (new Detector(options), DataSet.Noise(4 * Timed, dimensions));
        noise.Feed(detector, Math.Max(readings, options.Window + Timed));
        return () => noise.Feed(detector, Timed);
    }
}
