using IdkS.Service.Ingestion;
using IdkS.Service.Streams.Silences;
using IdkS.Tests.Support.Faults;
using Microsoft.Extensions.Time.Testing;

namespace IdkS.Service.Tests.Ingestion;

/// <summary>Devices report once a minute, so they are allowed a quarter of an hour.</summary>
public sealed class SilenceWatchTests : ServiceTest
{
    private readonly Dictionary<string, PartitionReport.Mark> _hub = [];
    private long _sequence;

    [Fact]
    public async Task A_dead_device_gives_one_anomaly_and_is_silent_until_it_returns()
    {
        await SendAsync("0", 0, 300, "dead", "live");
        await SendAsync("0", 301, 320, "live");

        await CheckAsync(298, 314);
        Assert.Empty(await SilentAsync());
        await CheckAsync(316, 320);
        Assert.Equal(["dead"], await SilentAsync());
        Assert.True((bool)(await Instance.StreamAsync("dead"))["silent"]);

        await SendAsync("0", 321, 599, "live");
        await SendAsync("0", 600, 610, "dead", "live");
        await CheckAsync(608, 610);

        Assert.Empty(await SilentAsync());
        Assert.Equal("silent", (string)Assert.Single(await Instance.ListAsync("anomalies"))["kind"]);
        var episode = Assert.Single(await Instance.ListAsync("episodes"));
        Assert.Equal(
            (At(316), At(600), 300 * 60), ((DateTime)episode["startedAt"], (DateTime)episode["lastAt"], (int)episode["durationSeconds"]));
        Assert.Single(Deployment.Instances.SelectMany(instance => instance.Recorder.Named("EpisodeStarted")));
    }

    [Fact]
    public async Task A_lone_device_on_an_idle_hub_is_noticed_but_none_on_a_partition_that_lags()
    {
        await SendAsync("0", 0, 30, "lone");
        await SendAsync("1", 0, 30, "behind", "spread");
        await SendAsync("0", 30, 30, "spread");
        _hub["1"] = new(++_sequence, At(31));

        await CheckAsync(30, 50);

        Assert.Equal(["lone"], await SilentAsync());
    }

    [Fact]
    public async Task Time_in_which_the_hub_was_out_of_reach_does_not_count()
    {
        await SendAsync("0", 0, 30, "a");
        await CheckAsync(30, 32);

        await CheckAsync(200, 212);
        Assert.Empty(await SilentAsync());
        await CheckAsync(214, 214);
        Assert.Equal(["a"], await SilentAsync());
    }

    [Fact]
    public async Task A_device_that_comes_back_after_our_outage_has_broken_no_rule()
    {
        await Instance.PutAsync("rule?name=r", """{"silentAfterSeconds":300}""");
        await SendAsync("0", 0, 30, "a");
        await CheckAsync(30, 30);

        await CheckAsync(60, 60);
        await StartAt(At(61)).DeliverAsync(Hub.Event(Hub.Body("a")) with { Position = new("hub", "0", ++_sequence, At(61)) });

        Assert.Empty(await Instance.ListAsync("anomalies"));
    }

    [Fact]
    public async Task A_rule_sets_the_patience_from_the_first_reading_and_a_silence_that_outlasts_a_mute_is_told()
    {
        await Instance.PutAsync("rule?name=a", """{"stream":"hasty","silentAfterSeconds":150}""");
        await Instance.PutAsync("rule?name=b", """{"stream":"patient","silentAfterSeconds":86400}""");
        await Instance.PutAsync("rule?name=c", """{"mute":true,"until":"2026-01-05T15:10:00Z"}""");
        await SendAsync("0", 0, 300, "patient");
        await SendAsync("0", 300, 300, "hasty");

        await CheckAsync(300, 320);
        await SendAsync("0", 700, 700, "patient");

        Assert.Equal(
            [("hasty", At(310), false), ("hasty", At(304), true)],
            (await Instance.ListAsync("episodes"))
                .Select(each => ((string)each["stream"], (DateTime)each["startedAt"], (bool)each["muted"])));
    }

    [Fact]
    public async Task A_silence_that_is_normal_excuses_as_long_a_pause()
    {
        await SendAsync("0", 0, 30, "a");
        await CheckAsync(30, 46);
        await Instance.ReviewAsync(Assert.Single(await Instance.ListAsync("episodes")), """{"status":"normal"}""");

        await SendAsync("0", 130, 140, "a");

        Assert.Equal(1.5 * 100 * 60, (double)(await Instance.StreamAsync("a"))["silentAfterSeconds"]);
    }

    [Fact]
    public async Task A_silence_whose_check_died_after_the_commit_is_published_by_the_next_and_then_left_alone()
    {
        await SendAsync("0", 0, 30, "a");
        await CheckAsync(30, 44);
        var doomed = StartAt(At(46));
        doomed.Network.Faults = call => call.IsStateWrite ? Fault.CrashAfter : null;
        await Assert.ThrowsAnyAsync<Exception>(() => CheckAsync(doomed));

        await CheckAsync(48, 48);

        Assert.Single(await Instance.ListAsync("episodes"));
        var later = StartAt(At(50));
        await CheckAsync(later);
        Assert.DoesNotContain(later.Network.Calls, call => call.IsStateWrite);
    }

    [Fact]
    public async Task Relearning_retires_a_silent_device()
    {
        await SendAsync("0", 0, 30, "a");
        await CheckAsync(30, 46);

        await Instance.SendAsync("DELETE", "stream?id=a");
        await CheckAsync(48, 50);

        Assert.Empty(await SilentAsync());
        Assert.Single(await Instance.ListAsync("episodes"));
    }

    [Fact]
    public async Task A_reading_that_arrives_during_the_check_wins()
    {
        await SendAsync("0", 0, 30, "a");
        await CheckAsync(30, 44);
        var watcher = StartAt(At(46));
        watcher.Network.BeforeNext(call => call.IsStateWrite, () => SendAsync("0", 46, 46, "a"));

        await CheckAsync(watcher);

        Assert.Equal(1, watcher.Recorder.Total("idks.conflicts"));
        Assert.Empty(await SilentAsync());
        Assert.Equal("recovered", (string)Assert.Single(await Instance.ListAsync("episodes"))["outcome"]);
    }

    [Fact]
    public async Task A_check_that_finds_nothing_reads_the_rules_and_one_page_of_heads()
    {
        await SendAsync("0", 0, 0, [.. Enumerable.Range(0, 20).Select(i => $"d{i}")]);
        var watcher = Deployment.Start();

        await watcher.Get<SilenceWatch>().CheckAsync(_ => new(At(1), []), cursor: null, default);

        Assert.Equal(["GET idks/rules.json", "GET idksheads()"], watcher.Network.Calls.Select(call => $"{call}"));
    }

    [Fact]
    public async Task Without_a_hub_a_backlog_keeps_its_own_time_and_a_restart_starts_the_count_again()
    {
        var clock = new FakeTimeProvider(At(1000));
        Deployment.Clock = clock;
        var server = Deployment.Start();
        await server.PutAsync("rule?name=r", """{"silentAfterSeconds":100}""");
        await server.PostAsync("events?partition=0&sequence=0&enqueuedAt=2026-01-05T10:00:00Z", [Hub.Body("early")]);
        await server.PostAsync("events?partition=0&sequence=1&enqueuedAt=2026-01-05T10:05:00Z", [Hub.Body("backlog")]);
        await server.PostAsync("events", [Hub.Body("live")]);

        Assert.Equal(["early"], await AfterAsync(60));
        server = Deployment.Start();
        Assert.Equal(["early"], await AfterAsync(90));
        Assert.Equal(["early"], await AfterAsync(3600));
        Assert.Equal(["backlog", "early", "live"], await AfterAsync(20));

        async Task<IEnumerable<string>> AfterAsync(int seconds)
        {
            var progress = server.Get<LocalProgress>();
            clock.Advance(TimeSpan.FromSeconds(seconds));
            await progress.CheckAsync(server.Get<SilenceWatch>(), cursor: null, default);
            return await SilentAsync();
        }
    }

    private static DateTime At(int minute) => HubPartition.Start.AddMinutes(minute);

    private async Task SendAsync(string partition, int firstMinute, int lastMinute, params string[] streams)
    {
        var events = Enumerable.Range(firstMinute, lastMinute - firstMinute + 1).SelectMany(minute => streams.Select(stream =>
            Hub.Event(Hub.Body(stream)) with { Position = new("hub", partition, ++_sequence, At(minute)) }));
        await Instance.DeliverAsync(events);
        _hub[partition] = new(_sequence, At(lastMinute));
    }

    /// <summary>Runs the timer every other minute.</summary>
    private async Task CheckAsync(int firstMinute, int lastMinute)
    {
        var clock = new FakeTimeProvider(At(firstMinute));
        Deployment.Clock = clock;
        for (var watcher = Deployment.Start(); clock.GetUtcNow() <= At(lastMinute); clock.Advance(TimeSpan.FromMinutes(2)))
        {
            await CheckAsync(watcher);
        }
    }

    private async Task CheckAsync(ServiceInstance watcher)
    {
        var report = await watcher.Get<PartitionWatch>().CheckAsync([.. _hub.Select(entry => (entry.Key, entry.Value))], default);
        await watcher.Get<SilenceWatch>().CheckAsync(pulse => report.ProgressOf(pulse.Partition), cursor: null, default);
    }

    private async Task<IEnumerable<string>> SilentAsync() =>
        (await Instance.ListAsync("streams")).Where(stream => (bool)stream["silent"]).Field<string>("id");
}
