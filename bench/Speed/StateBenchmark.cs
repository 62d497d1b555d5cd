using System.CommandLine;
using IdkS.Bench.Accuracy;

namespace IdkS.Bench.Speed;

/// <summary>What a saved state weighs, and what starting from it costs.</summary>
internal sealed class StateBenchmark : IBenchmark
{
    private const int Repeats = 50;

    public Command Create()
    {
        var command = new Command("state", "State size, and a cold load against a warm step.");
        command.SetAction(_ =>
        {
            MarkdownTable.Start(
                "d", "State, KB", "Beyond the readings, KB", "Save, µs", "Load and score, µs", "Load, score and save, µs",
                "Warm step, µs", "Cold step ÷ warm");
            Array.ForEach([3, 10, 38, 256], Run);
        });
        return command;
    }

    private static void Run(int dimensions)
    {
        var (warm, noise) = (new Detector(), DataSet.Noise(10_000, dimensions));
        var (window, step) = (warm.Options.Window, warm.Options.Step);
        noise.Feed(warm, 5000);
        var state = warm.Save();
        var microseconds = Race.Seconds(
            Repeated(() => warm.Save()),
            Repeated(() => ScoreOneCold(state, noise)),
            Repeated(() => ScoreOneCold(state, noise).Save()),
            Repeated(() => noise.Feed(warm, step)),
            Repeated(() => noise.Feed(Detector.Load(state), step))).Select(seconds => 1e6 * seconds / Repeats).ToArray();
        MarkdownTable.Row(
        [
            $"{dimensions}",
            $"{state.Length / 1024.0:F0}",
            $"{(state.Length - (4 * dimensions * (window + step))) / 1024.0:F1}",
            .. microseconds[..4].Select(time => $"{time:N0}"),
            $"{microseconds[4] / microseconds[3]:F1}",
        ]);
    }

    private static Detector ScoreOneCold(byte[] state, DataSet readings)
    {
        var detector = Detector.Load(state);
        detector.Frugal = true;
        readings.Feed(detector, 1);
        return detector;
    }

    private static Action Repeated(Action action) => () =>
    {
        for (var left = Repeats; left > 0; left--)
        {
            action();
        }
    };
}
