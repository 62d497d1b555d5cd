using System.Collections.Concurrent;
using Azure.Data.Tables;
using IdkS.Service.Storage.Formats;
using IdkS.Service.Streams.Events;
using IdkS.Service.Tests.Notices;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Fleets;

/// <summary>Breaks each call of the second stage in turn, on the way to a verdict and an incident of several devices.</summary>
public sealed class FleetFaultTests
{
    private const int Devices = 4;

    private static readonly DeliveredEvent[] Events = new Inverters(Devices, Minutes: 380)
    {
        Health = (one, minute) => one == 3 ? Inverters.Fading(minute, 310, 999) : 1,
        Surge = (one, minute) => one < 2 && minute == 370 ? -30 : 0,
    }.Events(1)[0];

    private static readonly Lazy<Task<Run>> FaultFree = new(() => RunAsync(_ => null));

    [Theory]
    [InlineData(nameof(Fault.FailBefore))]
    [InlineData(nameof(Fault.ApplyThen412))]
    [InlineData(nameof(Fault.CrashAfter))]
    public async Task After_a_fault_at_any_call_each_verdict_and_incident_is_stored_once_and_told(string fault)
    {
        var expected = await FaultFree.Value;
        Assert.Contains(expected.Stored, line => line.Contains("peers imply"));
        Assert.Contains(expected.Stored, line => line.Contains("on 2 devices together"));

        // A read changes nothing, so one way of failing it stands for all. The first and the last of a kind stand for those between.
        var victims =
            from call in expected.Calls.CountBy(call => call)
            where fault is nameof(Fault.FailBefore) || !call.Key.StartsWith("GET ", StringComparison.Ordinal)
            from nth in new[] { 1, call.Value }.Distinct()
            select (call.Key, nth);
        await Parallel.ForEachAsync(victims, async (victim, _) =>
        {
            var seen = 0;
            var run = await RunAsync(
                call => call == victim.Key && Interlocked.Increment(ref seen) == victim.nth ? Enum.Parse<Fault>(fault) : null);

            var difference = string.Join('\n', expected.Stored.Except(run.Stored).Concat(run.Stored.Except(expected.Stored)));
            Assert.True(difference is "", $"After {fault} at {victim}:\n{difference}");
            Assert.Equal(expected.Told, run.Told);
        });
    }

    [Fact]
    public async Task Random_faults_among_several_workers_and_timers_change_nothing()
    {
        var report = await FleetSoak.RunAsync(seed: 1, FleetSoak.MostFaultRate);

        Assert.True(report.Differing is [], string.Join('\n', report.Differing));
        Assert.True(report is { Untold: 0, Incidents: >= 3, Faults: > 20 }, $"{report}");
    }

    [Fact]
    public async Task A_run_that_is_overtaken_by_another_leaves_nothing_of_its_own()
    {
        await using var webhook = await Webhook.StartAsync();
        await webhook.Instance.DeliverAsync(Events);
        var rival = webhook.Deployment.Start();
        webhook.Instance.Network.BeforeNext(call => $"{call}" == $"PUT idks/{BlobNames.Fleet}", () => rival.WatchFleetAsync());

        await webhook.TickAsync();

        Assert.Equal((await FaultFree.Value).Stored, await StoredAsync(webhook));
    }

    [Fact]
    public async Task A_damaged_state_or_letter_is_set_aside_and_incidents_go_on()
    {
        await using var webhook = await Webhook.StartAsync();
        await webhook.Instance.DeliverAsync(Events);
        await webhook.Deployment.Blobs.UploadBlobAsync(BlobNames.Fleet, BinaryData.FromString("IDKS and no more"), default);
        await new TableClient(webhook.Deployment.Account, "idksinbox")
            .AddEntityAsync(new TableEntity("fleet", "0") { ["Part0"] = new byte[3] });

        Assert.NotEmpty(await webhook.TickAsync());
        Assert.Equal(2, webhook.Instance.Recorder.Named("FleetDamaged").Count);
    }

    /// <summary>The call without its row, if it is one that the second stage has added.</summary>
    private static string KindOf(StorageCall call, bool isWatching) =>
        isWatching || call.Target.StartsWith("idksinbox", StringComparison.Ordinal) ? $"{call}".Split('(')[0] : null;

    private static async Task<List<string>> StoredAsync(Webhook webhook) =>
        (await webhook.Deployment.DumpAsync())
            .FindAll(line => !line.StartsWith("idksnotices", StringComparison.Ordinal) && !line.Contains("receivers"));

    private static async Task<Run> RunAsync(Func<string, Fault?> faults)
    {
        await using var webhook = await Webhook.StartAsync();
        var (calls, isWatching) = (new ConcurrentQueue<string>(), false);
        var host = new RetryingHost(webhook.Deployment, call =>
        {
            if (KindOf(call, isWatching) is not { } kind)
            {
                return null;
            }

            calls.Enqueue(kind);
            return faults(kind);
        });

        await host.DeliverAsync(Events);
        webhook.Clock.Advance(TimeSpan.FromSeconds(30));
        isWatching = true;
        await host.RunAsync(instance => instance.WatchFleetAsync());
        var posts = await webhook.TickAsync();
        return new([.. calls], await StoredAsync(webhook), [.. posts.SelectMany(post => post.Incidents).Select(one => $"{one}").Order()]);
    }

    private sealed record Run(List<string> Calls, List<string> Stored, List<string> Told);
}
