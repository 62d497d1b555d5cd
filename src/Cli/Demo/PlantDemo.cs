using IdkS.Cli.Scoring;
using IdkS.Cli.Sending;
using IdkS.Cli.Simulation;
using IdkS.Service.Streams;
using IdkS.Telemetry;
using IdkS.Telemetry.Files;

namespace IdkS.Cli.Demo;

/// <summary>Feeds the simulated plant, first its past and then live, and prints each episode as the API reports it.</summary>
internal sealed class PlantDemo(HttpSender sender, AnomalyClient api)
{
    private const int TicksPerBatchOfHistory = 50;

    /// <summary>The last machine was installed so recently that the dashboard shows it warming up.</summary>
    private const int LastMachineInstalled = Plant.History - 120;

    private readonly Plant _plant = new();
    private readonly HashSet<string> _episodes = [];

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

    private static string Describe(AnomalyRecord peak) => EpisodeLine.Of(
        FormattableString.Invariant($"{peak.Time.ToLocalTime():HH:mm:ss}  {peak.Stream,-13}"), peak.AsDetected());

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
                await SendAsync(batch, stop);
                batch.Clear();
            }

            if (tick == Plant.History)
            {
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

    private async Task SendAsync(List<Reading> batch, CancellationToken stop)
    {
        var (receivedAt, anomaliesBefore) = (batch[^1].Time!.Value, sender.Counts.Anomalies);
        await sender.SendAsync(batch, receivedAt, stop);
        if (sender.Counts.Anomalies == anomaliesBefore)
        {
            return;
        }

        foreach (var episode in (await api.ListAsync(receivedAt, stop)).GroupBy(anomaly => anomaly.Episode))
        {
            if (_episodes.Add(episode.Key))
            {
                Console.WriteLine(Describe(episode.MaxBy(anomaly => anomaly.Severity)!));
            }
        }
    }
}
