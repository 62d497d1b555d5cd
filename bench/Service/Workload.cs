using IdkS.Service.Ingestion;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Formats;
using IdkS.Service.Storage.States;
using IdkS.Service.Streams.Findings;
using IdkS.Service.Streams.State;
using IdkS.Telemetry;
using IdkS.Tests.Support.Faults;

namespace IdkS.Bench.Service;

/// <summary>Streams as they are after a long run, without the wait for their windows to fill.</summary>
internal static class Workload
{
    /// <summary>Saved detectors with a full window of three features, a minute apart, one for each place in a step.</summary>
    private static readonly List<byte[]> MatureDetectors = Mature();

    public static string Device(int number) => $"device-{number:00000}";

    public static StreamState MatureState(int device) =>
        new(Device(device), Ledger.Empty(), Detector.Load(MatureDetectors[device % MatureDetectors.Count]), new());

    /// <summary>Stores a mature state for each device, with heads at every stage of filling, and leaves it in the cache.</summary>
    /// <param name="isCold">Whether each gets a copy, as a stream does that has been cold for a while.</param>
    public static async Task SeedAsync(ServiceInstance instance, int devices, bool isCold = false)
    {
        var states = instance.Get<StateStore>();
        await Parallel.ForAsync(0, devices, StorageCalls.Concurrently(CancellationToken.None), async (device, cancellation) =>
        {
            var state = MatureState(device);
            if (isCold)
            {
                state.Detector.Frugal = true;
                await states.TryWriteHeadAsync(state, [], seal: true, cancellation);
            }

            await states.TryWriteSnapshotAsync(state, cancellation);
            var most = isCold ? StreamCommitter.ReadingsPerCopy : StreamCommitter.ReadingsPerSnapshot;
            var count = 1 + (device * 37 % most);
            var earlier = new HubPartition("earlier", HubPartition.Start.AddMinutes(-count), seed: device, secondsApart: 60);
            state.Learn(earlier.Quiet(state.Stream, count));
            state.Ledger.Outbox = Outbox.Empty();
            var head = StateFormat.Write(state.Ledger, state.Tail.Bytes);
            await states.TryWriteHeadAsync(state, head, seal: count == most, cancellation);
            instance.Get<WarmCache>().Put(state);
            instance.Network.Calls.Clear();
        });
    }

    /// <summary>Gives the managed heap what the runtime gives it in a 2 GB container: three quarters.</summary>
    public static void LimitHeapToInstance()
    {
        AppContext.SetData("GCHeapHardLimit", 1536UL << 20);
        GC.RefreshMemoryLimit();
    }

    public static double Quantile(IEnumerable<double> values, double share)
    {
        var sorted = values.Order().ToList();
        return sorted[(int)(share * (sorted.Count - 1))];
    }

    private static List<byte[]> Mature()
    {
        var (hub, decoder, detector) = (new HubPartition(seed: 99), new EventDecoder(new()), new Detector());
        var states = new List<byte[]>();
        while (states.Count < detector.Options.Step)
        {
            var reading = decoder.Decode(hub.Event(hub.Body("any")).Event).Readings[0];
            detector.Observe(reading.Names, reading.Values, time: null, HubPartition.Start.AddMinutes(detector.Readings - 4300));
            if (detector.Readings > 2 * detector.Options.Window)
            {
                states.Add(detector.Save());
            }
        }

        return states;
    }
}
