using System.CommandLine;
using System.Diagnostics;
using IdkS.Service.Storage.Formats;
using IdkS.Tests.Support.Faults;

namespace IdkS.Bench.Service;

internal sealed class FleetBenchmark : IBenchmark
{
    private const int BatchSize = 2000;

    /// <summary>The time between two runs of the second stage, in which half of the devices report.</summary>
    private const int TimerSeconds = 30;

    /// <summary>The default cache holds about this many, and most of a larger fleet is cold.</summary>
    private const int MostWarm = 12_000;

    private static readonly Fleet[] Fleets =
    [
        new(1, 400_000, SecondsApart: 0.001), new(100, 40_000, SecondsApart: 0.01), new(1000, 20_000), new(10_000, 30_000),
        new(10_000, 10_000, IsCold: true),
    ];

    public Command Create()
    {
        var only = new Option<int?>("--devices") { Description = "Runs only a fleet of this size; 1 is the dense stream." };
        var minutes = new Option<int>("--minutes") { Description = "For how long that fleet reports.", DefaultValueFactory = _ => 3 };
        var cold = new Option<bool>("--cold") { Description = "Gives that fleet no cache." };
        var memory = new Option<bool>("--memory") { Description = "Keeps the streams' own blobs and rows in memory, not in Azurite." };
        var command = new Command("fleet", "Simulated devices in batches of 2,000, within a 2 GB instance's heap.")
        {
            only, minutes, cold, memory,
        };
        command.SetAction(async (parsed, _) =>
        {
            Workload.LimitHeapToInstance();
            MarkdownTable.Start(
                "Devices", "Cache", "Events/s", "Calls/event", "Bytes/event", "Storage $/million", "Of it for groups",
                "Second stage, ms a minute", "Its state, KB", "Peak MB");
            var fleets = parsed.GetValue(only) switch
            {
                null => Fleets,
                1 => Fleets[..1],
                var size => [new(size.Value, size.Value * parsed.GetValue(minutes), parsed.GetValue(cold))],
            };
            foreach (var fleet in fleets)
            {
                await RunAsync(fleet, parsed.GetValue(memory));
            }
        });
        return command;
    }

    /// <summary>Devices send in turn, and one reading in 5,000 is a spike.</summary>
    private static async Task RunAsync(Fleet fleet, bool inMemory)
    {
        await using var deployment = await Deployment.CreateAsync();
        if (fleet.IsCold)
        {
            deployment.Settings["IdkS:CacheMegabytes"] = "0";
        }

        var secondsApart = fleet.SecondsApart ?? (60.0 / fleet.Devices);
        var (instance, hub) = (deployment.Start(), new HubPartition(secondsApart: secondsApart));
        using var memory = new HttpMessageInvoker(new MemoryStorage());
        instance.Network.Wire = inMemory ? memory : instance.Network.Wire;
        await Workload.SeedAsync(instance, fleet.Devices, fleet.IsCold || fleet.Devices > MostWarm);

        var (ingestion, watch) = (new Tally(instance), new Tally(instance));
        var traffic = Enumerable.Range(1, fleet.Events)
            .Select(i => hub.Event(hub.Body(Workload.Device(i % fleet.Devices), i % 5000 == 0 ? 50 : 0)));
        foreach (var period in traffic.Chunk((int)(TimerSeconds / secondsApart)))
        {
            foreach (var batch in period.Chunk(BatchSize))
            {
                await ingestion.CountAsync(() => instance.DeliverAsync(batch));
            }

            await watch.CountAsync(() => instance.WatchFleetAsync(period[^1].Position.EnqueuedAt));
        }

        var (events, dollars) = (fleet.Events, ingestion.Dollars + watch.Dollars);
        MarkdownTable.Row(
            $"{fleet.Devices:N0}",
            fleet.IsCold ? "none" : "640 MB",
            $"{events / ingestion.Time.Elapsed.TotalSeconds:N0}",
            $"{(double)(ingestion.Calls + watch.Calls) / events:0.000}",
            $"{(ingestion.Bytes + watch.Bytes) / events:N0}",
            $"{dollars / events * 1e6:0.000}",
            $"{(watch.Dollars + ingestion.InboxDollars) / dollars:P1}",
            $"{watch.Time.Elapsed.TotalMilliseconds / (events * secondsApart / 60):N0}",
            $"{(await deployment.Blobs.GetBlobClient(BlobNames.Fleet).GetPropertiesAsync()).Value.ContentLength >> 10:N0}",
            $"{Process.GetCurrentProcess().PeakWorkingSet64 >> 20:N0}");
    }

    /// <param name="SecondsApart">Between the fleet's events. By default each device reports once a minute.</param>
    private sealed record Fleet(int Devices, int Events, bool IsCold = false, double? SecondsApart = null);

    private sealed class Tally(ServiceInstance instance)
    {
        public Stopwatch Time { get; } = new();

        public long Calls { get; private set; }

        public long Bytes { get; private set; }

        public double Dollars { get; private set; }

        public double InboxDollars { get; private set; }

        public async Task CountAsync(Func<Task> work)
        {
            Time.Start();
            await work();
            Time.Stop();
            while (instance.Network.Calls.TryDequeue(out var call))
            {
                (Calls, Bytes, Dollars) = (Calls + 1, Bytes + call.BytesSent + call.BytesReceived, Dollars + call.Dollars);
                InboxDollars += call.Target.StartsWith("idksinbox", StringComparison.Ordinal) ? call.Dollars : 0;
            }
        }
    }
}
