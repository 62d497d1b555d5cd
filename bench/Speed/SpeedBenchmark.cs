using System.CommandLine;
using IdkS.Bench.Accuracy;

namespace IdkS.Bench.Speed;

/// <summary>Readings a second on one thread, from memory, warm-up included.</summary>
internal sealed class SpeedBenchmark : IBenchmark
{
    public Command Create()
    {
        var file = new Argument<FileInfo?>("file") { Description = "A labelled file to time too.", Arity = ArgumentArity.ZeroOrOne };
        var command = new Command("speed", "The detector's throughput, and incremental update against retraining.") { file };
        command.SetAction(parsed => Run(parsed.GetValue(file)));
        return command;
    }

    private static void Run(FileInfo? file)
    {
        MarkdownTable.Start("Data", "Method", "Readings/s");
        if (file is not null)
        {
            var set = DataSet.Read(file).Shuffled(1);
            var times = Race.Seconds(() => set.Scores(null, new()), () => set.Scores(PaperMethod.Paper, new() { SampleSize = 4 }));
            MarkdownTable.Row(set.Name, "`auto`", $"{set.Rows.Length / times[0]:N0}");
            MarkdownTable.Row(set.Name, "`paper`, ψ = 4", $"{set.Rows.Length / times[1]:N0}");
        }

        var noise = DataSet.Noise(100_000, 10);
        var seconds = Race.Seconds(() => noise.Scores(PaperMethod.Paper, new()), () => noise.Scores(PaperMethod.Retrain, new()));
        MarkdownTable.Row("noise, d = 10", "`paper`, ψ = 8", $"{noise.Rows.Length / seconds[0]:N0}");
        MarkdownTable.Row("noise, d = 10", "`retrain`, ψ = 8", $"{noise.Rows.Length / seconds[1]:N0}");
        Console.WriteLine($"\nIncremental against retraining: {seconds[1] / seconds[0]:F1}×");
    }
}
