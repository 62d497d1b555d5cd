using IdkS.Service.Storage.Findings;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Storage;

public sealed class RetentionSweepTests : ServiceTest
{
    [Fact]
    public async Task It_deletes_what_is_past_retention_and_nothing_else()
    {
        await FillAsync();
        await Instance.IngestAsync(Hub.Spike("a", 1e5), Hub.Event("recent"));

        await SweepAsync(StartAt(HubPartition.Start.AddSeconds(700).AddDays(90)));

        Assert.Equal([700], (await Instance.ListAsync("anomalies")).Field<long>("sequence"));
        Assert.Equal(["recent"], (await Instance.ListAsync("rejects")).Field<string>("body"));
        Assert.Equal(
            ["idksanomalies", "idksepisodes", "idksrecent", "idksrejects", "streams/a", "streams/b"], (await PlacesAsync()).Distinct());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    public async Task The_next_run_finishes_one_that_died(int deletesBeforeDying)
    {
        await FillAsync();
        var doomed = StartAt(HubPartition.Start.AddDays(91));
        doomed.Network.Faults = call =>
            call.Method != "GET" && Interlocked.Decrement(ref deletesBeforeDying) == 0 ? Fault.CrashAfter : null;
        await Assert.ThrowsAnyAsync<Exception>(() => SweepAsync(doomed));
        Assert.InRange((await Instance.ListAsync("rejects")).Count, 0, 2);

        await SweepAsync(Deployment.Start());

        Assert.Equal(["streams/a", "streams/b"], await PlacesAsync());
    }

    [Fact]
    public async Task A_run_stops_when_its_time_is_up()
    {
        await Instance.IngestAsync(Enumerable.Range(0, 1001).Select(_ => Hub.Event("bad")));
        Deployment.Clock = new HurriedClock();
        var hurried = Deployment.Start();

        await SweepAsync(hurried);

        Assert.Single(await Instance.ListAsync("rejects"));
        Assert.Equal(false, Assert.Single(hurried.Recorder.Named("RetentionSwept")).Properties["Finished"]);
    }

    [Fact]
    public async Task An_empty_account_is_left_empty()
    {
        await SweepAsync(Instance);

        Assert.All(Instance.Network.Calls, call => Assert.Equal("GET", call.Method));
    }

    [Fact]
    public async Task A_stream_that_wakes_after_retention_does_not_bring_back_its_last_anomalies()
    {
        await FillAsync();
        var later = StartAt(DateTime.UtcNow.AddDays(400));
        await SweepAsync(later);

        await later.IngestAsync(Hub.Quiet("a", 1));

        Assert.Empty(await later.ListAsync("anomalies"));
        Assert.Empty(later.Recorder.Named("EpisodeStarted"));
    }

    private static Task<bool> SweepAsync(ServiceInstance instance) => instance.Get<RetentionSweep>().RunAsync(CancellationToken.None);

    private async Task FillAsync()
    {
        await WarmUpAsync("a", "b");
        await Instance.IngestAsync(Hub.Spike("a"), Hub.Spike("b"), Hub.Event("small"), Hub.Event(new string('x', 50_000)));
        await Instance.IngestAsync(Enumerable.Range(0, 48).SelectMany(_ => new[] { Hub.Quiet("a", 1)[0], Hub.Quiet("b", 1)[0] }));
    }

    private async Task<IEnumerable<string>> PlacesAsync() => (await Deployment.DumpAsync()).Select(line => line.Split(' ')[0]);

    /// <summary>Two minutes pass at every look.</summary>
    private sealed class HurriedClock : TimeProvider
    {
        private long _looks;

        public override DateTimeOffset GetUtcNow() => HubPartition.Start.AddDays(91);

        public override long GetTimestamp() => ++_looks * 120 * TimestampFrequency;
    }
}
