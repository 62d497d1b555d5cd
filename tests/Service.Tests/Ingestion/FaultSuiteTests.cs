using IdkS.Service.Streams;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Ingestion;

/// <summary>Breaks every storage call of a short history in turn, in every way, and expects the history's result.</summary>
public sealed class FaultSuiteTests
{
    private static readonly Lazy<Task<Run>> FaultFree = new(() => RunAsync(retries: 0, _ => null));

    [Fact]
    public async Task The_history_makes_every_kind_of_call_and_row()
    {
        var run = await FaultFree.Value;

        string[] calls = ["GET idks/streams/", "PUT idks/streams/", "PUT idks/rejects/", "POST Tables", "GET idksanomalies("];
        string[] tables = ["idksanomalies", "idksrecent", "idksrejects"];
        Assert.All(
            calls.Concat(tables.Select(table => $"POST {table}(")),
            kind => Assert.Contains(run.Calls, call => call.StartsWith(kind, StringComparison.Ordinal)));
        Assert.Equal([4, 4, 3], tables.Select(table => run.Stored.Count(line => line.StartsWith(table, StringComparison.Ordinal))));
        Assert.Equal(3, run.Episodes.Count);
    }

    [Theory]
    [InlineData(nameof(Fault.FailBefore), 0)]
    [InlineData(nameof(Fault.LoseReply), 0)]
    [InlineData(nameof(Fault.LoseReply), 1)]
    [InlineData(nameof(Fault.ApplyThen412), 0)]
    [InlineData(nameof(Fault.ApplyThen409), 0)]
    [InlineData(nameof(Fault.Throttle), 0)]
    [InlineData(nameof(Fault.Cancel), 0)]
    [InlineData(nameof(Fault.CrashBefore), 0)]
    [InlineData(nameof(Fault.CrashAfter), 0)]
    public async Task A_fault_at_any_call_changes_nothing(string fault, int sdkRetries)
    {
        var expected = await FaultFree.Value;

        // Streams commit concurrently, so a call is known by what it is and how often that came before, not by its number.
        var victims = expected.Calls.CountBy(call => call)
            .SelectMany(call => Enumerable.Range(1, call.Value).Select(nth => (call.Key, nth)));
        await Parallel.ForEachAsync(victims, async (victim, _) =>
        {
            var seen = 0;
            bool IsVictim(StorageCall call) => $"{call}" == victim.Key && Interlocked.Increment(ref seen) == victim.nth;
            var run = await RunAsync(sdkRetries, call => IsVictim(call) ? Enum.Parse<Fault>(fault) : null);

            Assert.True(seen >= victim.nth, $"{victim} was never called.");
            var difference = expected.Stored.Except(run.Stored).Select(line => $"missing {line}")
                .Concat(run.Stored.Except(expected.Stored).Select(line => $"extra {line}"));
            Assert.True(!difference.Any(), $"After {fault} at {victim}:\n{string.Join('\n', difference)}");
            Assert.True(expected.Episodes.SetEquals(run.Episodes), $"After {fault} at {victim}, other episodes were announced.");
        });
    }

    [Fact]
    public async Task Random_faults_among_several_workers_change_nothing()
    {
        var report = await Soak.RunAsync(eventsPerPartition: 1200, seed: 1);

        Assert.Equal((0, 0, 0), (report.Lost, report.Twice, report.Differing));
        Assert.True(report is { Anomalies: > 0, Failures: > 0, Conflicts: > 0 }, $"Too little happened: {report}");
    }

    private static async Task<Run> RunAsync(int retries, Func<StorageCall, Fault?> faults)
    {
        var hub = new HubPartition();
        DeliveredEvent WarmUp(string stream) => hub.Event(Enumerable.Range(0, HubPartition.WarmUp).Select(_ => hub.Body(stream)));
        await using var deployment = await Deployment.CreateSmallAsync();
        deployment.Retries = retries;
        var host = new RetryingHost(deployment, faults);

        await host.DeliverAsync([WarmUp("a")]);
        await host.DeliverAsync([hub.Spike("a"), hub.Event("{\"cut"), hub.Spike("a", 900), hub.Event(new string('x', 20_000))]);
        host.Restart();
        await host.DeliverAsync(
        [
            .. hub.Quiet("a", 150),
            WarmUp("b"),
            hub.Event([hub.Body("a", -1e6), hub.Body("b", 500), hub.Body("b")]),
            hub.Event(HubPartition.WidestBody("b")),
        ]);

        return new(
            [.. deployment.Instances.SelectMany(instance => instance.Network.Calls).Select(call => $"{call}")],
            await deployment.DumpAsync(),
            [.. deployment.Instances.SelectMany(instance => instance.Recorder.Named("EpisodeStarted")).Select(log => log.Message)]);
    }

    private sealed record Run(List<string> Calls, List<string> Stored, HashSet<string> Episodes);
}
