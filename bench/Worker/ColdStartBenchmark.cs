using System.CommandLine;
using System.Diagnostics;
using IdkS.Tests.Support;
using IdkS.Tests.Support.Hosting;

namespace IdkS.Bench.Worker;

/// <summary>How long a new worker process takes to be useful. The host's own start, and Azure's, are not part of it.</summary>
internal sealed class ColdStartBenchmark : IBenchmark
{
    private const int Pumps = 5;
    private const int BatchSize = 500;
    private const int BatchesToFillTheWindows = 22;

    public Command Create()
    {
        var apps = new Option<DirectoryInfo[]>("--app") { Description = "A built or published Function app. Repeat it to compare builds." };
        var runs = new Option<int>("--runs") { DefaultValueFactory = _ => 9 };
        var command = new Command("cold-start", "Time the Function app's worker from its start to its first results.") { apps, runs };
        apps.AcceptExistingOnly();
        command.SetAction((parsed, _) => RunAsync(
            parsed.GetValue(apps) is { Length: > 0 } folders ? [.. folders.Select(folder => folder.FullName)] : [FunctionApp.Folder],
            parsed.GetValue(runs)));
        return command;
    }

    private static async Task RunAsync(string[] apps, int runs)
    {
        var storage = await TestStorage.NewAccountAsync();
        var batchCount = BatchesToFillTheWindows + (2 * runs * apps.Length);
        var batches = new Queue<HubEvent[]>(PumpEvents.Generate(Pumps, batchCount * BatchSize / Pumps).Chunk(BatchSize));
        await using (var host = await FunctionsHost.StartAsync(apps[0], storage))
        {
            for (var batch = 0; batch < BatchesToFillTheWindows; batch++)
            {
                await host.DeliverAsync(batches.Dequeue());
            }
        }

        // The builds take turns, so that a busy moment of the machine's falls on all of them.
        var timings = apps.Select(_ => new List<double[]>()).ToArray();
        for (var run = 0; run < runs * apps.Length; run++)
        {
            timings[run % apps.Length].Add(await TimeAsync(apps[run % apps.Length], storage, batches));
        }

        Console.WriteLine($"Medians of {runs} starts, in ms. A batch is {BatchSize} events for {Pumps} stored streams with full windows.");
        MarkdownTable.Start("Build", "Functions loaded", "First batch", "Start to first commit", "Second batch", "First query");
        foreach (var (app, times) in apps.Zip(timings))
        {
            var medians = Enumerable.Range(0, times[0].Length).Select(stage => times.Select(run => run[stage]).Order().ElementAt(runs / 2));
            MarkdownTable.Row([Path.GetRelativePath(".", app), .. medians.Select(median => $"{median:N0}")]);
        }
    }

    private static async Task<double[]> TimeAsync(string app, string storage, Queue<HubEvent[]> batches)
    {
        var clock = Stopwatch.StartNew();
        await using var host = await FunctionsHost.StartAsync(app, storage);
        var loaded = Lap();
        await host.DeliverAsync(batches.Dequeue());
        var first = Lap();
        await host.DeliverAsync(batches.Dequeue());
        var second = Lap();
        await host.GetAsync("anomalies");
        return [loaded, first, loaded + first, second, Lap()];

        double Lap()
        {
            var elapsed = clock.Elapsed.TotalMilliseconds;
            clock.Restart();
            return elapsed;
        }
    }
}
