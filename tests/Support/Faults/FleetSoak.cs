using IdkS.Service.Notices;
using IdkS.Service.Streams.Events;
using Microsoft.Extensions.Time.Testing;

namespace IdkS.Tests.Support.Faults;

/// <summary>A fleet with rules and a webhook. Each partition has two owners, and each of them also runs the timer now and then.</summary>
internal static class FleetSoak
{
    /// <summary>A run of the timer must get through some dozens of calls in a row.</summary>
    public const double MostFaultRate = 0.05;

    private const int Partitions = 2;

    private static readonly (string Name, string Json)[] Rules =
    [
        ("roof", """{"prefix":"roof/","group":"north","limits":[{"feature":"voltage","min":210}]}"""),
        ("spare", """{"stream":"roof/0","mute":true,"every":{"from":"18:00","until":"18:30"}}"""),
    ];

    private static readonly DeliveredEvent[][] Events = new Inverters(6, Minutes: 700)
    {
        Health = (one, minute) => one == 3 ? Inverters.Fading(minute, 320, 520) : 1,
        Surge = (_, minute) => minute is 490 or 640 ? -30 : 0,
    }.Events(Partitions);

    public static async Task<Report> RunAsync(int seed, double faultRate)
    {
        var (calm, stormy) = (await RunOnceAsync(seed: 0, faultRate: 0), await RunOnceAsync(seed, faultRate));
        var differing = calm.Stored.Except(stormy.Stored).Concat(stormy.Stored.Except(calm.Stored));
        return new(stormy.Faults, calm.Told.Count, calm.Told.Except(stormy.Told).Count(), [.. differing]);
    }

    private static async Task<(int Faults, List<string> Stored, HashSet<string> Told)> RunOnceAsync(int seed, double faultRate)
    {
        await using var receiver = await WebhookReceiver.StartAsync();
        await using var deployment = await Deployment.CreateSmallAsync();
        var (clock, weather, heard) =
            (new FakeTimeProvider(HubPartition.Start.AddDays(1)), new Weather(seed, faultRate), new long[Partitions]);
        (deployment.Clock, deployment.Retries, deployment.Settings["IdkS:Webhook:Url"]) = (clock, 1, receiver.Url);
        var host = new RetryingHost(deployment, weather.Next);
        foreach (var (name, json) in Rules)
        {
            await host.SendAsync(HttpMethod.Put, $"rule?name={name}", json);
        }

        await Task.WhenAll(Enumerable.Range(0, 2 * Partitions).Select(owner => Task.Run(() =>
            OwnAsync(new(deployment, weather.Next), owner % Partitions, heard, new((seed * 100) + owner)))));
        clock.Advance(TimeSpan.FromMinutes(10));
        await host.RunAsync(instance => instance.WatchFleetAsync());
        await host.RunAsync(
            instance => instance.Get<Dispatchers>().All[0].RunAsync(TimeSpan.Zero, instance.Network.Invocation?.Token ?? default));

        // A notice that a crash has queued again is told again, which is within the promise.
        var stored = (await deployment.DumpAsync()).FindAll(line => !line.Contains("receivers") && !line.Contains("rules.json"));
        return (weather.Faults, stored, [.. receiver.Requests.SelectMany(post => post.Incidents).Select(incident => $"{incident}")]);
    }

    private static async Task OwnAsync(RetryingHost host, int partition, long[] heard, Random random)
    {
        var events = Events[partition];
        for (var next = 0; next < events.Length;)
        {
            var from = Math.Max(0, next - (random.Next(5) == 0 ? random.Next(200) : 0));
            next = Math.Min(events.Length, next + random.Next(1, 300));
            await host.DeliverAsync(events[from..next]);
            Volatile.Write(ref heard[partition], events[next - 1].Position.EnqueuedAt.Ticks - 1);
            if (random.Next(2) == 0)
            {
                await host.RunAsync(instance => instance.WatchFleetAsync(new DateTime(heard.Min(), DateTimeKind.Utc)));
            }
        }
    }

    internal sealed record Report(int Faults, int Incidents, int Untold, List<string> Differing);
}
