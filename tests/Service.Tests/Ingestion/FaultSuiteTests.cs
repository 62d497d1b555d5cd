using Azure.Data.Tables;
using IdkS.Service.Ingestion;
using IdkS.Service.Streams.Events;
using IdkS.Tests.Support.Faults;
using Microsoft.Extensions.Time.Testing;

namespace IdkS.Service.Tests.Ingestion;

/// <summary>Breaks every storage call of three short histories in turn, in every way, and expects their results.</summary>
public sealed class FaultSuiteTests
{
    private static readonly History[] Histories = [FindAnomaliesAsync, LosePartsAsync, OperateAsync];

    private static readonly Lazy<Task<Run[]>> FaultFree =
        new(() => Task.WhenAll(Histories.Select(history => RunAsync(history, retries: 0, _ => null))));

    private delegate Task History(Deployment deployment, RetryingHost host, HubPartition hub);

    [Fact]
    public async Task The_histories_make_every_kind_of_call_and_row()
    {
        var runs = await FaultFree.Value;

        string[] calls =
        [
            "GET idks/streams/", "PUT idks/streams/", "PUT idks/rejects/", "PUT idks/damaged/", "POST Tables", "GET idksanomalies(",
            "GET idksheads(", "POST idksheads", "PUT idksheads(", "MERGE idksheads(",
            "GET idksprogress(", "POST idksprogress", "PUT idksprogress(",
            "GET idksepisodes(", "POST idksepisodes", "PUT idksepisodes(", "GET idks/rules.json", "PUT idks/rules.json",
        ];
        string[] tables = ["idksanomalies", "idksrecent", "idksrejects"];
        Assert.All(
            calls.Concat(tables.SelectMany(table => new[] { $"POST {table}(", $"PUT {table}(" })),
            kind => Assert.Contains(runs.SelectMany(run => run.Calls), call => call.StartsWith(kind, StringComparison.Ordinal)));
        Assert.Equal(3, runs[0].Stored.Count(line => line.StartsWith("idksrejects", StringComparison.Ordinal)));
        Assert.Equal(3, runs[0].Episodes.Count);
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
        // A read changes nothing, so whatever goes wrong after it repeats a case in which it went wrong before.
        var skipsReads = sdkRetries == 0 && Enum.Parse<Fault>(fault) is not (Fault.FailBefore or Fault.Throttle or Fault.CrashBefore);

        // Streams commit concurrently, so a call is known by what it is and how often that came before, not by its number.
        var cases =
            from expected in await FaultFree.Value
            from call in expected.Calls.CountBy(call => call)
            where !(skipsReads && call.Key.StartsWith("GET ", StringComparison.Ordinal))
            from nth in Enumerable.Range(1, call.Value)
            select (expected, (call.Key, nth));
        await Parallel.ForEachAsync(cases, async (each, _) =>
        {
            var ((expected, victim), seen) = (each, 0);
            bool IsVictim(StorageCall call) => $"{call}" == victim.Key && Interlocked.Increment(ref seen) == victim.nth;
            var run = await RunAsync(expected.History, sdkRetries, call => IsVictim(call) ? Enum.Parse<Fault>(fault) : null);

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
        var report = await Soak.RunAsync(eventsPerPartition: 1200, seed: 1, faultRate: 0.1);

        Assert.Equal((0, 0, 0), (report.Lost, report.Twice, report.Differing));
        Assert.True(report is { Anomalies: > 0, Harms: > 0, Failures: > 0, Conflicts: > 0 }, $"Too little happened: {report}");
    }

    /// <summary>A first snapshot with an outbox, a head with one, and after a restart the next snapshot.</summary>
    private static async Task FindAnomaliesAsync(Deployment deployment, RetryingHost host, HubPartition hub)
    {
        DeliveredEvent Quiet(string stream, int count) => hub.Event(Enumerable.Range(0, count).Select(_ => hub.Body(stream)));
        await host.DeliverAsync([Quiet("a", HubPartition.WarmUp), hub.Spike("a"), hub.Event("{\"cut"), hub.Event(new string('x', 20_000))]);
        await host.DeliverAsync([Quiet("a", 150), hub.Spike("a", -1e4), hub.Spike("a", -1e5), Quiet("a", 150)]);
        host.Restart();
        await host.DeliverAsync([hub.Event([hub.Body("a", 1e7), hub.Body("b")]), hub.Event(HubPartition.WidestBody("a"))]);
    }

    /// <summary>A snapshot that must seal its head first, and a head that must be written again.</summary>
    private static async Task LosePartsAsync(Deployment deployment, RetryingHost host, HubPartition hub)
    {
        await CreatePlacesAsync(deployment, "heads", "copies", "inbox", "progress");
        await host.DeliverAsync(hub.Quiet("a", 1));
        await host.DeliverAsync(hub.Quiet("b", 1));
        await deployment.StateOf("a").UploadAsync(BinaryData.Empty, overwrite: true);
        await deployment.Heads.DeleteEntityAsync("b", "b");
        host.Restart();
        await host.DeliverAsync([.. hub.Quiet("a", 1), .. hub.Quiet("b", 1)]);
    }

    /// <summary>A rule, a silence under it, an operator's answer, and the stream's return.</summary>
    private static async Task OperateAsync(Deployment deployment, RetryingHost host, HubPartition hub)
    {
        var noticedAt = HubPartition.Start.AddHours(1);
        deployment.Clock = new FakeTimeProvider(noticedAt);
        await CreatePlacesAsync(deployment, "heads", "inbox", "progress", "episodes", "recent", "anomalies");
        await host.SendAsync(HttpMethod.Put, "rule?name=r", """{"silentAfterSeconds":60}""");
        await host.DeliverAsync(hub.Quiet("a", 1));
        await host.RunAsync(instance => instance.Get<SilenceWatch>().CheckAsync(_ => new(noticedAt, []), cursor: null, default));
        await host.SendAsync(HttpMethod.Put, $"episode?stream=a&id={RowKeys.ForSilence("a", noticedAt)}", """{"status":"normal"}""");
        await host.DeliverAsync(new HubPartition("1", noticedAt.AddHours(1)).Quiet("a", 1));
    }

    /// <summary>The first history has the calls that find a place missing.</summary>
    private static Task CreatePlacesAsync(Deployment deployment, params string[] tables) => Task.WhenAll(
        tables.Select(Task (table) => new TableClient(deployment.Account, $"idks{table}").CreateAsync())
            .Append(deployment.Blobs.CreateAsync()));

    private static async Task<Run> RunAsync(History history, int retries, Func<StorageCall, Fault?> faults)
    {
        await using var deployment = await Deployment.CreateSmallAsync();
        deployment.Retries = retries;

        await history(deployment, new RetryingHost(deployment, faults), new HubPartition());

        return new(
            history,
            [.. deployment.Instances.SelectMany(instance => instance.Network.Calls).Select(call => $"{call}")],
            await deployment.DumpAsync(),
            [.. deployment.Instances.SelectMany(instance => instance.Recorder.Named("EpisodeStarted")).Select(log => log.Message)]);
    }

    private sealed record Run(History History, List<string> Calls, List<string> Stored, HashSet<string> Episodes);
}
