using IdkS.Service.Storage.States;
using IdkS.Service.Streams.Events;

namespace IdkS.Tests.Support.Faults;

/// <summary>Gives every partition two owners at once, each with its own batches, rewinds and faults.</summary>
/// <remarks>
/// A partition has two streams of its own, which must end byte for byte as in a run with no faults. One more stream is on
/// all partitions: the order of its readings is open, so only their number is compared. Each also has a <see cref="FrailStream"/>.
/// </remarks>
internal static class Soak
{
    private const int Partitions = 4;
    private const string Shared = "shared";

    public static async Task<Report> RunAsync(int eventsPerPartition, int seed, double faultRate)
    {
        var partitions = Enumerable.Range(0, Partitions)
            .Select(i => new HubPartition($"{i}", seed: (seed * Partitions) + i).Mixed(eventsPerPartition, $"{i}a", $"{i}b", Shared))
            .Select(events => Array.ConvertAll(events, each => each.Position.Sequence % 5 == 0 ? FrailStream.EventAt(each.Position) : each))
            .ToList();
        await using var calm = await Deployment.CreateSmallAsync();
        foreach (var events in partitions)
        {
            await calm.Start().DeliverAsync(events);
        }

        await using var stormy = await Deployment.CreateSmallAsync();
        stormy.Retries = 1;
        var owners = await Task.WhenAll(partitions.Concat(partitions)
            .Select((events, owner) => Task.Run(() => OwnAsync(stormy, events, (seed * 100) + owner, faultRate))));

        var (expected, actual) = (await ReadingsAsync(calm), await ReadingsAsync(stormy));
        var surplus = expected.Select(stream => actual.GetValueOrDefault(stream.Key) - stream.Value).ToList();
        var stored = await stormy.DumpAsync();
        var differing = stored.Where(IsComparable).ToHashSet();
        differing.SymmetricExceptWith((await calm.DumpAsync()).Where(IsComparable));

        // The emulator slows down with every blob that it holds.
        await Task.WhenAll(calm.Blobs.DeleteAsync(), stormy.Blobs.DeleteAsync());
        return new(
            expected.Values.Sum(),
            stored.Count(line => line.StartsWith("idksrecent", StringComparison.Ordinal)),
            owners.Sum(owner => owner.Faults),
            owners.Sum(owner => owner.Harms),
            owners.Sum(owner => owner.Failures),
            (long)stormy.Instances.Sum(instance => instance.Recorder.Total("idks.conflicts")),
            -surplus.Where(count => count < 0).Sum(),
            surplus.Where(count => count > 0).Sum() + owners.Sum(owner => owner.Repeats),
            differing.Count);
    }

    private static bool IsComparable(string line) =>
        !line.Contains(Shared, StringComparison.Ordinal) && !line.Contains(FrailStream.Prefix, StringComparison.Ordinal);

    private static async Task<(int Faults, int Failures, int Harms, int Repeats)> OwnAsync(
        Deployment deployment, DeliveredEvent[] events, int seed, double faultRate)
    {
        var (batches, weather) = (new Random(seed), new Weather(seed, faultRate));
        var host = new RetryingHost(deployment, weather.Next);
        var (frail, harms, repeats) = (new FrailStream(deployment, events[0].Position.Partition), 0, 0);
        for (var next = 0; next < events.Length;)
        {
            var from = Math.Max(0, next - (batches.Next(5) == 0 ? batches.Next(200) : 0));
            next = Math.Min(events.Length, next + batches.Next(1, batches.Next(2) == 0 ? 20 : 200));
            await host.DeliverAsync(events[from..next]);
            if (batches.Next(10) == 0)
            {
                repeats += await frail.CountRepeatsAsync();
                await frail.HarmAsync(batches);
                harms++;
            }
        }

        return (weather.Faults, host.Failures, harms, repeats + await frail.CountRepeatsAsync());
    }

    private static async Task<Dictionary<string, long>> ReadingsAsync(Deployment deployment)
    {
        var streams = await deployment.Start().Get<StreamDirectory>().ListAsync("", null, 100, CancellationToken.None);
        return streams.Items.Where(stream => !stream.Id.StartsWith(FrailStream.Prefix, StringComparison.Ordinal))
            .ToDictionary(stream => stream.Id, stream => stream.Readings);
    }

    internal sealed record Report(
        long Readings,
        long Anomalies,
        long Faults,
        long Harms,
        long Failures,
        long Conflicts,
        long Lost,
        long Twice,
        long Differing);
}
