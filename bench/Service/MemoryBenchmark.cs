using System.CommandLine;
using System.Diagnostics;
using IdkS.Service.Ingestion;
using IdkS.Service.Settings;
using IdkS.Service.Streams.State;
using IdkS.Tests.Support.Faults;

namespace IdkS.Bench.Service;

internal sealed class MemoryBenchmark : IBenchmark
{
    public Command Create()
    {
        var command = new Command("memory", "Blob size and memory per stream, and fleets of sparse streams within a 2 GB instance's heap.");
        command.SetAction(_ =>
        {
            Workload.LimitHeapToInstance();
            MarkdownTable.Start("Features", "Saved KB", "Sparse, live KB (cache's estimate)", "Dense, the same");
            Array.ForEach([1, 3, 10, 50, 256], MeasureStream);
            MarkdownTable.Start("Streams", "Still warm", "Cache's estimate MB", "Live heap MB", "Peak working set MB");
            var cache = new WarmCache((long)new ServiceSettings().CacheMegabytes << 20);
            MeasureFleet(cache, 0, 10_000);
            MeasureFleet(cache, 10_000, 20_000);
        });
        return command;
    }

    private static void MeasureStream(int features)
    {
        var (random, names) = (new Random(1), Enumerable.Range(0, features).Select(i => $"f{i}").ToArray());
        Detector Feed(Detector detector, int readings)
        {
            for (var i = 0; i < readings; i++)
            {
                detector.Observe(names, Array.ConvertAll(names, _ => random.NextDouble()));
            }

            return detector;
        }

        var saved = Feed(new Detector(), 4199).Save();
        MarkdownTable.Row($"{features}", $"{saved.Length >> 10:N0}", Live(frugal: true), Live(frugal: false));

        string Live(bool frugal)
        {
            var empty = GC.GetTotalMemory(forceFullCollection: true);
            var detectors = Enumerable.Range(0, 20).Select(_ => Detector.Load(saved)).ToList();
            detectors.ForEach(detector => detector.Frugal = frugal);
            detectors.ForEach(detector => Feed(detector, 200));
            var live = (GC.GetTotalMemory(forceFullCollection: true) - empty) / detectors.Count;
            return $"{live >> 10:N0} ({detectors[0].ApproximateBytes >> 10:N0})";
        }
    }

    /// <summary>Heads are half full on average. The commits go nowhere.</summary>
    private static void MeasureFleet(WarmCache cache, int from, int to)
    {
        var hub = new HubPartition();
        for (var device = from; device < to; device++)
        {
            var state = Workload.MatureState(device);
            state.Learn(hub.Quiet(state.Stream, 1 + (device % 99)));
            cache.Put(state);
        }

        var peak = Process.GetCurrentProcess().PeakWorkingSet64;
        var (estimate, heap) = (cache.Bytes, GC.GetTotalMemory(forceFullCollection: true));
        var warm = 0;
        foreach (var state in Enumerable.Range(0, to).Select(device => cache.Take(Workload.Device(device))).OfType<StreamState>())
        {
            cache.Put(state);
            warm++;
        }

        MarkdownTable.Row($"{to:N0}", $"{warm:N0}", $"{estimate >> 20:N0}", $"{heap >> 20:N0}", $"{peak >> 20:N0}");
    }
}
