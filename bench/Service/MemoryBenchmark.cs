using System.CommandLine;
using System.Diagnostics;
using IdkS.Service.Ingestion;
using IdkS.Service.Settings;
using IdkS.Service.Storage;
using IdkS.Service.Streams;
using IdkS.Telemetry;
using IdkS.Tests.Support.Faults;

namespace IdkS.Bench.Service;

internal sealed class MemoryBenchmark : IBenchmark
{
    public Command Create()
    {
        var command = new Command("memory", "Blob size and memory per stream, and fleets of busy streams within a 2 GB instance's heap.");
        command.SetAction(_ =>
        {
            Workload.LimitHeapToInstance();
            MarkdownTable.Start("Features", "Blob bytes", "Target, with names", "KB live", "Cache's estimate KB");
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

        var ledger = Ledger.Empty();
        ledger.TryAdvance(new EventPosition("hub", "0", 1_000_000, HubPartition.Start));
        var blob = StateFormat.Write(ledger, Feed(new Detector(), 4199));

        var empty = GC.GetTotalMemory(forceFullCollection: true);
        var states = Enumerable.Range(0, 20)
            .Select(_ => StateFormat.Read(blob))
            .Select(read => new StreamState("a", read.Ledger, Feed(read.Detector, 200)))
            .ToList();
        var live = (GC.GetTotalMemory(forceFullCollection: true) - empty) / states.Count;
        var target = (4 * features * (2048 + 100)) + (32 << 10) + names.Sum(name => name.Length);
        MarkdownTable.Row($"{features}", $"{blob.Length:N0}", $"{target:N0}", $"{live >> 10:N0}", $"{states[0].ApproximateBytes >> 10:N0}");
    }

    /// <summary>Every stream completes a step, and so builds its derived tables. The saves go nowhere.</summary>
    private static void MeasureFleet(WarmCache cache, int from, int to)
    {
        var (decoder, hub) = (new EventDecoder(new()), new HubPartition());
        for (var device = from; device < to; device++)
        {
            var state = Workload.MatureState(device);
            state.Learn(DecodedBatch.From(hub.Quiet(state.Stream, 100), decoder).Single().Streams[state.Stream]);
            _ = StateFormat.Write(state.Ledger, state.Detector);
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
