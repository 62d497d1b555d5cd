using System.Text.Json;
using System.Text.Json.Nodes;
using Azure;
using Azure.Data.Tables;
using Azure.Storage.Blobs.Models;
using IdkS.Service.Storage.States;
using IdkS.Service.Streams.Events;
using IdkS.Tests.Support;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Storage;

/// <summary>What a release has stored must open in every later one. Add a folder for a new version; never change an old one.</summary>
/// <remarks>
/// Version 1 is an account as a crash left it. The stream <c>line/1</c> has seen its hub recreated, has stored one anomaly and
/// two rejects, and has another anomaly and a reject in its outbox. In version 2 the same detector is followed by a head, with four
/// readings and a reject in its outbox, and a partition has stalled. In version 3 a rule freezes a stream and ignores a feature, a spike is
/// marked normal, a limit is passed, and the stream has then fallen silent. In version 4 a spike is over, and a shift and a limit go on.
/// In version 5 a fault that is marked normal still lasts, a limit is passed, and an inverter lags behind its peers.
/// </remarks>
public sealed class StoredFormatTests : ServiceTest
{
    [Fact]
    public async Task Version_1_is_served()
    {
        await RestoreAsync();

        var anomaly = Assert.Single(await Instance.ListAsync("anomalies?stream=line/1&minSeverity=0.1&since=2026-01-06"));
        Assert.Equal((301, "value", false), ((int)anomaly["reading"], (string)anomaly["kind"], (bool)anomaly["muted"]));
        Assert.Null(anomaly["durationSeconds"]);
        Assert.Equal([(string)anomaly["episode"]], (await Instance.ListAsync("episodes?status=open")).Field<string>("id"));
        Assert.Equal([5000, 3], (await Instance.ListAsync("rejects")).Field<string>("body").Select(body => body.Length));
        var listed = Assert.Single(await Instance.ListAsync("streams?prefix=line/"));
        var stream = await Instance.StreamAsync("line/1");
        Assert.All(listed.AsObject().Where(field => field.Key != "group"), field => Assert.Equal($"{stream[field.Key]}", $"{field.Value}"));
        Assert.Equal(("ready", 302), ((string)stream["status"], (int)stream["readings"]));
        Assert.Equal(HubPartition.Start, (DateTime)stream["learningSince"]);
    }

    [Fact]
    public async Task Version_1_keeps_its_positions_outbox_episode_and_model()
    {
        await RestoreAsync();
        var hub = new HubPartition(start: HubPartition.Start.AddDays(1));

        var counts = await Instance.IngestAsync([.. Hub.Quiet("line/1", 300), .. hub.Quiet("line/1", 5), hub.Spike("line/1", 1e6)]);

        Assert.Equal(new BatchCounts(Accepted: 1, Duplicates: 305, Rejected: 0, Anomalies: 1), counts);
        var anomalies = await Instance.ListAsync("anomalies");
        Assert.Equal([303, 302, 301], anomalies.Field<long>("reading"));
        Assert.Single(anomalies.Field<string>("episode").Distinct());
        Assert.Equal([3], (await Instance.ListAsync("episodes")).Field<long>("anomalies"));
        Assert.Equal(3, (await Instance.ListAsync("rejects")).Count);
    }

    [Fact]
    public async Task Version_1_is_replaced_by_the_first_commit_which_shuts_out_an_owner_that_still_writes_it()
    {
        await RestoreAsync();
        var blob = Deployment.StateOf("line/1");
        var old = (await blob.DownloadContentAsync()).Value;
        var held = old.Details.ETag;

        // The earlier release commits first, so the conversion must start again from what it wrote.
        Instance.Network.BeforeNext(
            call => call.IsStateWrite, async () => held = (await blob.UploadAsync(old.Content, overwrite: true)).Value.ETag);
        await Instance.IngestAsync(new HubPartition("1").Quiet("line/1", 1));

        var late = blob.UploadAsync(old.Content, new BlobUploadOptions { Conditions = new() { IfMatch = held } });
        Assert.Equal(412, (await Assert.ThrowsAsync<RequestFailedException>(() => late)).Status);
        Assert.StartsWith("IDKB\u0005", $"{(await blob.DownloadContentAsync()).Value.Content}", StringComparison.Ordinal);
        Assert.Equal((1, 303), (Instance.Recorder.Total("idks.conflicts"), await Instance.ReadingsAsync("line/1")));
    }

    [Fact]
    public async Task Version_1_put_back_from_a_backup_is_not_continued_by_the_head_that_it_finds()
    {
        await RestoreAsync();
        var (blob, hub) = (Deployment.StateOf("line/1"), new HubPartition("1"));
        var old = (await blob.DownloadContentAsync()).Value.Content;
        await Instance.IngestAsync(hub.Quiet("line/1", 1));
        await Instance.IngestAsync(hub.Quiet("line/1", 20));
        await blob.UploadAsync(old, overwrite: true);

        await CommitAndCrashAsync(hub.Quiet("line/1", 1));

        Assert.Equal(303, await Instance.ReadingsAsync("line/1"));
    }

    [Fact]
    public async Task Version_2_keeps_its_tail_positions_outbox_and_progress()
    {
        await RestoreAsync(version: 2);
        var hub = new HubPartition("1", HubPartition.Start.AddDays(1).AddSeconds(5));

        Assert.Equal([306], (await Instance.ListAsync("streams")).Field<long>("readings"));
        Assert.Contains(70.25, (await Instance.StreamAsync("line/1"))["features"].AsArray().Field<double>("last"));
        Assert.Equal([false, true], (await Instance.ListAsync("partitions")).Field<bool>("stalled"));
        Assert.Equal(3, (await Instance.Get<ProgressStore>().FindAsync("1", default))?.Sequence);

        Assert.Equal(5, (await Instance.DeliverAsync(hub.Quiet("line/1", 6))).Duplicates);
        Assert.Equal(307, await Instance.ReadingsAsync("line/1"));
        Assert.Equal([4], (await Instance.ListAsync("rejects")).Field<long>("sequence"));
    }

    [Fact]
    public async Task Version_3_keeps_its_rules_episodes_normals_excursions_and_silence()
    {
        await RestoreAsync(version: 3);

        Assert.Equal(
            ["silent open ", "limit open ", "value normal Defrost"],
            (await Instance.ListAsync("episodes?stream=a")).Select(episode => $"{episode["kind"]} {episode["status"]} {episode["note"]}"));
        Assert.All(await Instance.ListAsync("episodes"), episode => Assert.Equal($"{episode["lastAt"]}", $"{episode["resolvedAt"]}"));
        var stream = await Instance.StreamAsync("a");
        Assert.Equal((true, 100, 321), ((bool)stream["silent"], (int)stream["silentAfterSeconds"], (int)stream["readings"]));
        Assert.Equal("r", (string)stream["rules"][0]);

        var hub = new HubPartition("1", HubPartition.Start.AddHours(2));
        Assert.Equal(0, (await Instance.IngestAsync([.. hub.Quiet("a", 250), hub.Spike("a", 30)])).Anomalies);
        Assert.Equal(1, (await Instance.IngestAsync(hub.Spike("a", -300))).Anomalies);
    }

    [Fact]
    public async Task Version_4_keeps_its_open_episodes_and_ends_each_with_its_fault()
    {
        await RestoreAsync(version: 4);
        var hub = new HubPartition("1", HubPartition.Start.AddSeconds(452));
        Assert.Equal([true, true, false], (await Instance.ListAsync("episodes")).Field<bool>("ongoing"));

        Assert.Equal(0, (await Instance.IngestAsync(hub.Quiet("a", 150))).Anomalies);

        Assert.Equal(["limit"], (await Instance.ListAsync("episodes?ongoing=true")).Field<string>("kind"));
    }

    [Fact]
    public async Task The_fleet_of_version_4_keeps_its_group_its_open_incident_and_its_inbox()
    {
        await RestoreAsync("v4-fleet");
        var incident = Assert.Single(await Instance.ListAsync("incidents?ongoing=true&group=north"));
        Assert.Contains("3 peers imply", (string)incident["title"]);

        await Instance.WatchFleetAsync();
        Assert.Contains("voltage fell on 2 devices together", (string)(await Instance.ListAsync("incidents"))[0]["title"]);
        var healing = new Inverters(4, Minutes: 620) { Health = (one, minute) => one == 3 ? Inverters.Fading(minute, 310, 450) : 1 };
        await Instance.DeliverAsync(healing.Events(1)[0][(4 * 380)..]);
        await Instance.WatchFleetAsync();

        Assert.NotNull((await Instance.GetAsync($"incident?id={incident["id"]}"))["resolvedAt"]);
        Assert.Equal(2, (await Instance.ListAsync("incidents")).Count);
        Assert.Empty(Instance.Recorder.Named("FleetDamaged"));
    }

    [Fact]
    public async Task Version_5_keeps_its_open_episodes_and_can_undo_its_mark()
    {
        await RestoreAsync(version: 5);
        Assert.Equal(["peers ", "limit ", "value answered"], await OutcomesAsync());
        var (hub, marked) = (new HubPartition("2", HubPartition.Start.AddSeconds(371)), (await Instance.ListAsync("episodes"))[^1]);

        await Instance.ReviewAsync(marked, """{"status":"open"}""");
        Assert.Equal(["peers ", "limit ", "value "], await OutcomesAsync());
        var healing = new Inverters(4, Minutes: 620) { Health = (one, minute) => one == 3 ? Inverters.Fading(minute, 310, 450) : 1 };
        await Instance.DeliverAsync(hub.Quiet("a", 100));
        await Instance.DeliverAsync(healing.Events(1)[0][(4 * 380)..]);
        await Instance.WatchFleetAsync();

        Assert.Equal(["peers recovered", "limit ", "value recovered"], await OutcomesAsync());
        Assert.Equal(["recovered", null, "recovered"], (await Instance.ListAsync("incidents")).Select(one => (string)one["outcome"]));

        async Task<IEnumerable<string>> OutcomesAsync() =>
            (await Instance.ListAsync("episodes")).Select(episode => $"{episode["kind"]} {episode["outcome"]}");
    }

    private static object ColumnValue(JsonNode value) => value.GetValueKind() switch
    {
        JsonValueKind.String => (string)value,
        JsonValueKind.Number => value.AsValue().TryGetValue(out int whole) ? whole : (object)(double)value,
        JsonValueKind.Object => value["binary"] is { } binary ? Convert.FromBase64String((string)binary) : (long)value["int64"],
        _ => (bool)value,
    };

    private Task RestoreAsync(int version = 1) => RestoreAsync($"v{version}");

    private async Task RestoreAsync(string fixture)
    {
        var folder = Repository.PathOf($"tests/Service.Tests/Storage/Fixtures/{fixture}");
        var account = JsonNode.Parse(await File.ReadAllTextAsync(Path.Combine(folder, "account.json")));
        await Deployment.Blobs.CreateAsync();
        foreach (var blob in account["blobs"].AsArray())
        {
            var client = Deployment.Blobs.GetBlobClient((string)blob["name"]);
            await client.UploadAsync(Path.Combine(folder, (string)blob["file"]));
            await client.SetMetadataAsync(blob["metadata"].Deserialize<Dictionary<string, string>>());
        }

        foreach (var (name, rows) in account["tables"].AsObject())
        {
            var table = new TableClient(Deployment.Account, name);
            await table.CreateAsync();
            foreach (var row in rows.AsArray())
            {
                await table.AddEntityAsync(new TableEntity(row.AsObject().ToDictionary(cell => cell.Key, cell => ColumnValue(cell.Value))));
            }
        }
    }
}
