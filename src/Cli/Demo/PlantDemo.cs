using System.Diagnostics;
using IdkS.Cli.Scoring;
using IdkS.Cli.Sending;
using IdkS.Cli.Simulation;
using IdkS.Service.Streams.Findings;
using IdkS.Telemetry;
using IdkS.Telemetry.Files;

namespace IdkS.Cli.Demo;

/// <summary>Feeds the simulated plant, first its past and then live, and prints each episode and its end as the API reports them.</summary>
internal sealed class PlantDemo(HttpSender sender, AnomalyClient api)
{
    private const int TicksPerBatchOfHistory = 50;

    /// <summary>The last machine was installed so recently that the dashboard shows it warming up.</summary>
    private const int LastMachineInstalled = Plant.History - 120;

    private static readonly TimeSpan PatienceWithWatch = TimeSpan.FromSeconds(30);

    private readonly Plant _plant = new();
    private readonly Dictionary<string, EpisodeRecord> _episodes = [];

    public async Task RunAsync(bool stopAfterHistory, CancellationToken stop)
    {
        Introduce();
        try
        {
            await FeedAsync(stopAfterHistory, stop);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested && !stopAfterHistory)
        {
            // The way that a live demo ends.
        }
    }

    private static string Place(EpisodeRecord episode, DateTime time) =>
        FormattableString.Invariant($"{time.ToLocalTime():HH:mm:ss}  {episode.Stream,-13}");

    private void Introduce()
    {
        Console.Error.WriteLine($"\nA generated plant of {Plant.DefaultDevices} machines. The detector is told none of this:");
        foreach (var (id, fault) in _plant.Machines.SelectMany(machine => machine.Faults.Select(fault => (machine.Id, fault))))
        {
            Console.Error.WriteLine($"  {id,-13} {fault.Description}");
        }

        Console.Error.WriteLine($"\nReplaying the last {Plant.History / 60} minutes:");
    }

    private async Task FeedAsync(bool stopAfterHistory, CancellationToken stop)
    {
        var batch = new List<Reading>();
        var tick = 0L;
        await foreach (var readings in _plant.RunAsync(stop))
        {
            tick++;
            batch.AddRange(tick > LastMachineInstalled ? readings : readings[..^1]);
            if (tick >= Plant.History || tick % TicksPerBatchOfHistory == 0)
            {
                await sender.SendAsync(batch, batch[^1].Time!.Value, stop);
                await PrintNewEpisodesAsync(stop);
                batch.Clear();
            }

            if (tick == Plant.History)
            {
                await WaitForSilenceAsync(stop);
                var (sent, found) = (Messages.Count(sender.Counts.Accepted, "reading"), Messages.Count(_episodes.Count, "episode"));
                Console.Error.WriteLine($"\n{sent} gave {found}.");
                if (stopAfterHistory)
                {
                    return;
                }

                Console.Error.WriteLine("The plant now runs live: open the dashboard. Press Ctrl+C to stop.\n");
            }
        }
    }

    /// <summary>No reading raises a silence: the server's watch does, a moment later.</summary>
    private async Task WaitForSilenceAsync(CancellationToken stop)
    {
        bool IsTold() => _episodes.Values.Any(episode => episode.Kind == AnomalyKind.Silent);
        for (var waited = Stopwatch.StartNew(); !IsTold() && waited.Elapsed < PatienceWithWatch;)
        {
            await Task.Delay(200, stop);
            await PrintNewEpisodesAsync(stop);
        }
    }

    private async Task PrintNewEpisodesAsync(CancellationToken stop)
    {
        foreach (var episode in await api.EpisodesAsync(stop))
        {
            var known = _episodes.GetValueOrDefault(episode.Id);
            _episodes[episode.Id] = episode;
            if (known is null)
            {
                Console.WriteLine(EpisodeLine.Of(Place(episode, episode.Time), episode.AsDetected()));
            }

            if (known?.ResolvedAt is null && episode.ResolvedAt is { } resolvedAt)
            {
                Console.WriteLine($"{Place(episode, resolvedAt)} resolved: {episode.Features[0].Name} is ordinary again.");
            }
        }
    }
}
