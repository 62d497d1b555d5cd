using System.Net;
using System.Text.Json.Nodes;
using IdkS.Service.Ingestion;
using IdkS.Service.Rules;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Findings;
using IdkS.Service.Storage.Formats;
using IdkS.Service.Storage.Legacy;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.Findings;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Api;

public sealed class EpisodeTests : ServiceTest
{
    [Fact]
    public async Task An_episode_sums_up_its_anomalies_across_batches_and_restarts_and_keeps_its_review()
    {
        await WarmUpAsync("a");
        await Instance.IngestAsync(Hub.Spike("a", 30));
        await Instance.ReviewAsync(await OnlyAsync(), """{"status":"acknowledged","note":"<b>'é\"\n"}""");

        await Deployment.Start().IngestAsync(Hub.Spike("a", 1e4), Hub.Spike("a", 500));

        var (episode, anomalies) = (await OnlyAsync(), await Instance.ListAsync("anomalies"));
        Assert.Equal((3, "acknowledged", "<b>'é\"\n"), ((int)episode["anomalies"], (string)episode["status"], (string)episode["note"]));
        Assert.Equal(
            [$"{anomalies[2]["id"]}", $"{anomalies[2]["receivedAt"]}", $"{anomalies[0]["receivedAt"]}"],
            new[] { "id", "startedAt", "lastAt" }.Select(field => $"{episode[field]}"));
        var peak = anomalies.MaxBy(anomaly => (double)anomaly["severity"]);
        Assert.All(["severity", "features", "kind", "reading"], field => Assert.Equal($"{peak[field]}", $"{episode[field]}"));
    }

    [Fact]
    public async Task A_late_writer_takes_nothing_back()
    {
        await WarmUpAsync("a");
        var (other, first, second) = (Deployment.Start(), Hub.Spike("a", 30), Hub.Spike("a", 1e4));
        Instance.Network.BeforeNext(call => call.Target.StartsWith("idksepisodes", StringComparison.Ordinal), async () =>
        {
            await other.IngestAsync(second);
            await other.ReviewAsync((await other.ListAsync("episodes"))[0], """{"note":"seen"}""");
        });

        await Instance.IngestAsync(first);

        var episode = await OnlyAsync();
        Assert.Equal((2, "open", "seen"), ((int)episode["anomalies"], (string)episode["status"], (string)episode["note"]));
    }

    [Fact]
    public async Task The_list_is_filtered_and_paged()
    {
        await WarmUpAsync("a", "b", "c");
        await Instance.IngestAsync(Hub.Spike("a", 30), Hub.Spike("b", 1e6), Hub.Spike("c", 30));
        await Instance.ReviewAsync((await Instance.ListAsync("episodes?stream=c"))[0], """{"status":"acknowledged"}""");

        (string Query, string Streams)[] cases =
        [
            ("limit=1", "cba"), ("status=open&limit=1", "ba"), ("status=acknowledged", "c"), ("status=normal", ""), ("minSeverity=0.9", "b"),
            ("since=2026-01-05T10:15:01Z", "cb"), ("until=2026-01-05T10:15:01Z", "a"), ("stream=c&status=acknowledged", "c"),
        ];
        foreach (var (query, streams) in cases)
        {
            Assert.Equal(
                $"{query} {streams}", $"{query} {string.Concat((await Instance.ListAsync($"episodes?{query}")).Field<string>("stream"))}");
        }
    }

    [Fact]
    public async Task A_wrong_review_names_its_field_and_changes_nothing()
    {
        await WarmUpAsync("a");
        await Instance.IngestAsync(Hub.Spike("a"));
        var before = await OnlyAsync();
        string TooLong(int times) => $$"""{"status":"normal","note":"{{new string('x', (times * Review.NoteLength) + 1)}}"}""";

        foreach (var (json, field) in new[] { ("""{"status":"closed","note":"x"}""", "status"), ("{}", "status"), ("""{"state":"open"}""", "state"), (TooLong(1), "note"), (TooLong(99), "note") })
        {
            var call = Instance.SendAsync("PUT", $"episode?stream=a&id={before["id"]}", new StringContent(json));
            Assert.Contains(field, await call.ProblemAsync(HttpStatusCode.BadRequest));
        }

        Assert.Contains("'status'", await Instance.SendAsync("GET", "episodes?status=closed").ProblemAsync(HttpStatusCode.BadRequest));
        await Instance.SendAsync("GET", "episode?stream=a&id=%27%2F%23").ProblemAsync(HttpStatusCode.NotFound);
        await Instance.SendAsync("GET", $"episode?stream=b&id={before["id"]}").ProblemAsync(HttpStatusCode.NotFound);
        Assert.True(JsonNode.DeepEquals(before, await OnlyAsync()));
    }

    [Fact]
    public async Task What_is_normal_stays_quiet_long_after_the_window_until_that_is_undone()
    {
        await WarmUpAsync("a");
        Assert.True(await AlarmsAsync(30));
        var episode = await OnlyAsync();

        await Deployment.Start().ReviewAsync(episode, """{"status":"normal"}""");

        Assert.False(await AlarmsAsync(32));
        Assert.True(await AlarmsAsync(-40));
        Assert.True(await AlarmsAsync(300));
        await Instance.SendAsync("DELETE", "stream?id=a");
        Assert.False(await AlarmsAsync(30));
        await Instance.ReviewAsync(episode, """{"status":"open"}""");
        Assert.True(await AlarmsAsync(40));

        async Task<bool> AlarmsAsync(double deviations) =>
            (await Instance.IngestAsync([.. Hub.Quiet("a", 3000), Hub.Spike("a", deviations), .. Hub.Quiet("a", 20)])).Anomalies > 0;
    }

    [Fact]
    public async Task Retention_spares_an_episode_that_is_normal_or_goes_on()
    {
        await WarmUpAsync("a", "b", "c");
        await Instance.IngestAsync([Hub.Spike("a"), Hub.Spike("c"), Hub.Spike("b"), .. Hub.Quiet("b", 50)]);
        await Instance.ReviewAsync((await Instance.ListAsync("episodes?stream=a"))[0], """{"status":"normal"}""");

        await StartAt(HubPartition.Start.AddDays(91)).Get<RetentionSweep>().RunAsync(default);

        Assert.Equal(["c", "a"], (await Instance.ListAsync("episodes")).Field<string>("stream"));
        Assert.Empty(await Instance.ListAsync("episodes?stream=b"));
    }

    [Fact]
    public async Task Anomalies_of_an_earlier_release_make_episodes_across_pages_and_when_they_come_late()
    {
        var positions = Hub.Quiet("a", RowTable.PageSize + 10).Select(each => each.Position).ToArray();
        await StoreAsReleasedAsync(positions[..5], "old");
        await StoreAsReleasedAsync(positions[5..^1], "long");

        // A page at a time, as when time runs out.
        await StartAt(HubPartition.Start.AddHours(1)).Get<EpisodeBackfill>().RunAsync(TimeSpan.Zero, default);
        Assert.Equal([RowTable.PageSize + 4, 5], (await Deployment.Start().ListAsync("episodes")).Field<long>("anomalies"));

        // From now on, a cold instance only reads that a pass has ended.
        await StoreAsReleasedAsync(positions[^1..], "late");
        var cold = Deployment.Start();
        await cold.ListAsync("episodes");
        await cold.ListAsync("episodes");
        Assert.Equal(["idksprogress"], cold.Network.Calls.Select(call => call.Target.Split('(')[0]).Where(call => call != "idksepisodes"));

        Assert.True(await cold.Get<EpisodeBackfill>().RunAsync(TimeSpan.MaxValue, default));
        Assert.Equal(["late", "long", "old"], (await cold.ListAsync("episodes")).Field<string>("stream"));
    }

    [Fact]
    public async Task An_episode_that_must_make_room_stops_being_normal_aloud_even_if_the_request_fails_once_and_until_undo()
    {
        await WarmUpAsync("a");
        var all = Hub.Quiet("a", Normals.MostKept + 2)
            .Select(each => EpisodeRecord.Of(SampleAnomalies.At(each.Position, "a", 0.5)) with { Status = EpisodeStatus.Normal })
            .ToArray();
        await Instance.Get<EpisodeStore>().SaveAsync([.. all[..^2], .. all[^2..].Select(each => each with { Status = default })], default);
        await Instance.Get<StreamCommitter>().CommitAsync(
            "a", state =>
                all[..^2].All(each => state.Ledger.Episodes.Normals.Set(each.Id, Likeness.Of(each.AsDetected(), each.Id))), default);

        Assert.Equal([all[0].Id], await MarkAsync(all[^2]));
        Instance.Network.Faults = call => call.Method == "PUT" && call.Target.Contains("episodes") ? Fault.Throttle : null;
        await Assert.ThrowsAnyAsync<Exception>(() => MarkAsync(all[^1]));
        Instance.Network.Faults = _ => null;
        Assert.Equal([all[1].Id], await MarkAsync(all[^1]));

        Assert.Equal([all[1].Id, all[0].Id], (await Instance.ListAsync("episodes?status=acknowledged")).Field<string>("id"));
        Assert.Equal(Normals.MostKept, (await Instance.ListAsync("episodes?status=normal")).Count);
        Assert.Equal(all[0].Id, Instance.Recorder.Named("NormalDisplaced")[0].Properties["Episode"]);

        await Instance.PutAsync($"episode?stream=a&id={all[^1].Id}", """{"status":"open"}""");
        Assert.Equal([all[0].Id], (await Instance.ListAsync("episodes?status=acknowledged")).Field<string>("id"));
        Assert.Equal(Normals.MostKept, (await Instance.ListAsync("episodes?status=normal")).Count);

        async Task<IEnumerable<string>> MarkAsync(EpisodeRecord episode)
        {
            var answer = await Instance.PutAsync($"episode?stream=a&id={episode.Id}", """{"status":"normal"}""");
            return answer["displaced"].AsArray().GetValues<string>();
        }
    }

    private async Task StoreAsReleasedAsync(EventPosition[] positions, string stream)
    {
        var storage = Instance.Get<StorageLayout>();
        var anomalies = positions.Select(at => SampleAnomalies.At(at, stream, 0.5) with { Episode = RowKeys.ForReading(positions[0], 0) });
        foreach (var (table, partition) in new[] { (storage.Recent, RowKeys.AllStreams), (storage.Anomalies, RowKeys.PartitionOf(stream)) })
        {
            var rows = anomalies.Select(anomaly =>
                new Azure.Data.Tables.TableEntity(StoredJson.NewRow(partition, anomaly.Id)) { [StoredJson.Column] = StoredJson.Write(anomaly) });
            await table.UpsertAsync(rows, default);
        }
    }

    /// <summary>The one episode that there is, which both of its rows must agree on.</summary>
    private async Task<JsonNode> OnlyAsync()
    {
        var episode = Assert.Single(await Instance.ListAsync("episodes"));
        Assert.True(JsonNode.DeepEquals(episode, Assert.Single(await Instance.ListAsync($"episodes?stream={episode["stream"]}"))));
        return episode;
    }
}
