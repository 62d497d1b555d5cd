using IdkS.Service.Ingestion;
using IdkS.Service.Storage;
using IdkS.Service.Streams;
using IdkS.Telemetry;
using IdkS.Tests.Support.Faults;

namespace IdkS.Bench.Service;

/// <summary>Streams as they are after a long run, without the wait for their windows to fill.</summary>
internal static class Workload
{
    /// <summary>State blobs with a full window of three features, one for each place in a step.</summary>
    public static IReadOnlyList<byte[]> MatureStates { get; } = Mature();

    public static string Device(int number) => $"device-{number:00000}";

    public static StreamState MatureState(int device)
    {
        var (ledger, detector) = StateFormat.Read(MatureStates[device % MatureStates.Count]);
        return new StreamState(Device(device), ledger, detector);
    }

    /// <summary>Stores a mature state for each device, and leaves it in the instance's cache.</summary>
    public static async Task SeedAsync(ServiceInstance instance, int devices)
    {
        await Parallel.ForAsync(0, devices, StorageCalls.Concurrently(CancellationToken.None), async (device, cancellation) =>
        {
            var state = MatureState(device);
            await instance.Get<StateStore>().TrySaveAsync(state, cancellation);
            instance.Get<WarmCache>().Put(state);
        });
        instance.Network.Calls.Clear();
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
            detector.Observe(reading.Names, reading.Values);
            if (detector.Readings > 2 * detector.Options.Window)
            {
                states.Add(StateFormat.Write(Ledger.Empty(), detector));
            }
        }

        return states;
    }
}
