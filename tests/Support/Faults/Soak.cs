using System.Collections.Concurrent;
using IdkS.Service.Storage;
using IdkS.Service.Streams;

namespace IdkS.Tests.Support.Faults;

/// <summary>Gives every partition two owners at once, each with its own batches, rewinds and faults.</summary>
/// <remarks>
/// A partition has two streams of its own, which must end byte for byte as in a run with no faults. One more stream is on
/// all partitions: the order of its readings is open, so only their number is compared.
/// </remarks>
internal static class Soak
{
    private const int Partitions = 4;
    private const double FaultRate = 0.1;
    private const string Shared = "shared";

    public static async Task<Report> RunAsync(int eventsPerPartition, int seed)
    {
        var partitions = Enumerable.Range(0, Partitions)
            .Select(i => new HubPartition($"{i}", seed: (seed * Partitions) + i).Mixed(eventsPerPartition, $"{i}a", $"{i}b", Shared))
            .ToList();
        await using var calm = await Deployment.CreateSmallAsync();
        await calm.Start().IngestAsync(partitions.SelectMany(events => events));

        await using var stormy = await Deployment.CreateSmallAsync();
        stormy.Retries = 1;
        var faults = new ConcurrentDictionary<Fault, int>();
        var failures = await Task.WhenAll(partitions.Concat(partitions)
            .Select((events, owner) => Task.Run(() => OwnAsync(stormy, events, (seed * 100) + owner, faults))));

        var (expected, actual) = (await ReadingsAsync(calm), await ReadingsAsync(stormy));
        var surplus = expected.Select(stream => actual.GetValueOrDefault(stream.Key) - stream.Value).ToList();
        var stored = await stormy.DumpAsync();
        var differing = stored.Where(IsComparable).ToHashSet();
        differing.SymmetricExceptWith((await calm.DumpAsync()).Where(IsComparable));
        return new(
            expected.Values.Sum(),
            stored.Count(line => line.StartsWith("idksrecent", StringComparison.Ordinal)),
            faults,
            failures.Sum(),
            (long)stormy.Instances.Sum(instance => instance.Recorder.Total("idks.conflicts")),
            -surplus.Where(count => count < 0).Sum(),
            surplus.Where(count => count > 0).Sum(),
            differing.Count);
    }

    private static bool IsComparable(string line) => !line.Contains(Shared, StringComparison.Ordinal);

    private static async Task<int> OwnAsync(
        Deployment deployment, DeliveredEvent[] events, int seed, ConcurrentDictionary<Fault, int> faults)
    {
        var (batches, weather, kinds) = (new Random(seed), new Random(~seed), Enum.GetValues<Fault>());
        var host = new RetryingHost(deployment, _ =>
        {
            lock (weather)
            {
                if (weather.NextDouble() >= FaultRate)
                {
                    return null;
                }

                var fault = kinds[weather.Next(kinds.Length)];
                faults.AddOrUpdate(fault, 1, (_, count) => count + 1);
                return fault;
            }
        });

        for (var next = 0; next < events.Length;)
        {
            var from = Math.Max(0, next - (batches.Next(5) == 0 ? batches.Next(200) : 0));
            next = Math.Min(events.Length, next + batches.Next(1, 200));
            await host.DeliverAsync(events[from..next]);
        }

        return host.Failures;
    }

    private static async Task<Dictionary<string, long>> ReadingsAsync(Deployment deployment)
    {
        var streams = await deployment.Start().Get<StateStore>().ListAsync("", null, 100, CancellationToken.None);
        return streams.Items.ToDictionary(stream => stream.Id, stream => stream.Readings);
    }

    internal sealed record Report(
        long Readings,
        long Anomalies,
        IReadOnlyDictionary<Fault, int> Faults,
        long Failures,
        long Conflicts,
        long Lost,
        long Twice,
        long Differing);
}
