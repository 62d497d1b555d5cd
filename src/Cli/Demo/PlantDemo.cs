using System.Diagnostics;
using IdkS.Cli.Scoring;
using IdkS.Cli.Sending;
using IdkS.Cli.Serving;
using IdkS.Cli.Simulation;
using IdkS.Episodes;
using IdkS.Service.Incidents;
using IdkS.Telemetry;
using IdkS.Telemetry.Files;

namespace IdkS.Cli.Demo;

/// <summary>
/// Feeds the simulated plant, first its past and then live, and prints each incident and its end as the API reports them.
/// </summary>
internal sealed class PlantDemo(LocalServer server, HttpSender sender, AnomalyClient api)
{
    private const int TicksPerBatchOfHistory = 50;

    /// <summary>The last machine was installed so recently that the dashboard shows it warming up.</summary>
    private const int LastMachineInstalled = Plant.History - 120;

    private static readonly TimeSpan PatienceWithWatch = TimeSpan.FromSeconds(30);

    private readonly Plant _plant = new();
    private readonly Roof _roof = new();
    private readonly Dictionary<string, IncidentRecord> _incidents = [];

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

    private static string Clock(DateTime time) => FormattableString.Invariant($"{time.ToLocalTime():HH:mm:ss} ");

    private void Introduce()
    {
        Console.Error.WriteLine($"\nA generated plant of {Plant.DefaultDevices} machines, with {Roof.Inverters} inverters on its roof.");
        Console.Error.WriteLine("The detector is told none of this:");
        var faults = _plant.Machines.SelectMany(machine => machine.Faults.Select(fault => (machine.Id, fault.Description)));
        foreach (var (id, description) in faults.Concat(Roof.Faults))
        {
            Console.Error.WriteLine($"  {id,-13} {description}");
        }

        Console.Error.WriteLine($"\nReplaying the last {Plant.History / 60} minutes:");
    }

    private async Task FeedAsync(bool stopAfterHistory, CancellationToken stop)
    {
        await using var ticks = _plant.RunAsync(stop)
            .Select(Reading[] (readings, tick) =>
                [.. tick >= LastMachineInstalled ? readings : readings[..^1], .. _roof.Next(readings[0].Time!.Value)])
            .GetAsyncEnumerator(stop);
        async Task SendAsync(int count)
        {
            List<Reading> batch = [];
            for (var tick = 0; tick < count && await ticks.MoveNextAsync(); tick++)
            {
                batch.AddRange(ticks.Current);
            }

            await sender.SendAsync(batch, batch[^1].Time!.Value, stop);
        }

        for (var sent = 0; sent < Plant.History; sent += TicksPerBatchOfHistory)
        {
            await server.ReplayAsync(() => SendAsync(TicksPerBatchOfHistory), stop);
            await PrintNewsAsync(stop);
        }

        await WaitForSilenceAsync(stop);
        Console.Error.WriteLine(
            $"\n{Messages.Count(sender.Counts.Accepted, "reading")} gave {Messages.Count(_incidents.Count, "incident")}.");
        if (!stopAfterHistory)
        {
            Console.Error.WriteLine("The plant now runs live: open the dashboard. Press Ctrl+C to stop.\n");
        }

        while (!stopAfterHistory)
        {
            await SendAsync(1);
            await PrintNewsAsync(stop);
        }
    }

    /// <summary>No reading raises a silence: the server's watch does, a moment later.</summary>
    private async Task WaitForSilenceAsync(CancellationToken stop)
    {
        var silent = _plant.Machines.Single(machine => machine.Faults.Any(fault => fault is Outage)).Id;
        bool IsTold() => _incidents.Values.Any(incident => incident.Streams.Contains(silent));
        for (var waited = Stopwatch.StartNew(); !IsTold() && waited.Elapsed < PatienceWithWatch;)
        {
            await Task.Delay(200, stop);
            await PrintNewsAsync(stop);
        }
    }

    private async Task PrintNewsAsync(CancellationToken stop)
    {
        foreach (var incident in await api.IncidentsAsync(stop))
        {
            var known = _incidents.GetValueOrDefault(incident.Id);
            _incidents[incident.Id] = incident;
            if (known is null)
            {
                Console.WriteLine(EpisodeLine.Of(Clock(incident.StartedAt), incident.Severity, incident.Title));
            }

            if (incident.Outcome != known?.Outcome)
            {
                var who = incident.StreamCount == 1 ? $"{incident.Streams[0]} is" : $"the {incident.StreamCount} devices are";
                var news = incident.Outcome == Outcome.Recovered ? $"{who} ordinary again." : incident.Title;
                Console.WriteLine($"{Clock(incident.ResolvedAt ?? DateTime.UtcNow)} {incident.Outcome.InWords()}: {news}");
            }
        }
    }
}
