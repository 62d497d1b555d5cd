using System.Net;
using Azure;
using Azure.Data.Tables;
using IdkS.Service.Storage.Formats;
using IdkS.Service.Streams.Events;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Storage;

/// <summary>The stream has 300 readings in its snapshot, and 20 more in its head.</summary>
public sealed class DamagedStateTests : ServiceTest
{
    [Theory]
    [InlineData("snapshot", "empty", 20)]
    [InlineData("snapshot", "truncated", 20)]
    [InlineData("snapshot", "one bit", 20)]
    [InlineData("snapshot", "foreign", 20)]
    [InlineData("head", "empty", 300)]
    [InlineData("head", "truncated", 300)]
    [InlineData("head", "one bit", 300)]
    public async Task A_damaged_part_is_set_aside_and_reported_and_the_other_is_kept(string part, string damage, int kept)
    {
        await FillAsync();
        var damaged = await RewriteAsync(part, bytes => damage switch
        {
            "empty" => [],
            "truncated" => bytes[..^100],
            "one bit" => [.. bytes[..500], (byte)(bytes[500] ^ 1), .. bytes[501..]],
            _ => "<html>not a state</html>"u8.ToArray(),
        });
        var cold = Deployment.Start();
        Assert.Contains("damaged", await cold.SendAsync("GET", "stream?id=a").ProblemAsync(HttpStatusCode.Conflict));

        Assert.Equal(new BatchCounts { Accepted = 10 }, await cold.IngestAsync(Hub.Quiet("a", 10)));

        var report = Assert.Single(cold.Recorder.Named("StateDamaged"));
        var copy = await Deployment.Blobs.GetBlobClient((string)report.Properties["Copy"]).DownloadContentAsync();
        Assert.Contains(part, report.Message);
        Assert.Equal(damaged, copy.Value.Content.ToArray());
        Assert.Equal(1, cold.Recorder.Total("idks.damaged_states"));
        Assert.Equal([kept + 10], (await cold.ListAsync("streams")).Field<long>("readings"));
        Assert.Equal(kept + 10, await cold.ReadingsAsync("a"));
    }

    [Theory]
    [InlineData("snapshot", 0, 20)]
    [InlineData("head", 20, 320)]
    public async Task A_missing_part_is_reported_and_a_redelivery_learns_nothing_twice(string part, int learntAgain, int kept)
    {
        var seen = await FillAsync();
        await (part == "head" ? Deployment.Heads.DeleteEntityAsync("a", "a") : Deployment.StateOf("a").DeleteAsync());

        Assert.Equal(learntAgain + 1, (await Deployment.Start().IngestAsync([.. seen, .. Hub.Quiet("a", 1)])).Accepted);
        await Instance.IngestAsync(Hub.Quiet("a", 1));

        var report = Assert.Single(Deployment.Instances.SelectMany(instance => instance.Recorder.Named("StateDamaged")));
        Assert.Contains($"Its {part} is missing", report.Message);
        Assert.Equal(kept + 2, await Instance.ReadingsAsync("a"));
    }

    [Fact]
    public async Task A_head_that_is_lost_while_its_snapshot_is_being_written_loses_no_later_commit()
    {
        await FillAsync();
        await Instance.IngestAsync(Hub.Quiet("a", 80));
        Instance.Network.BeforeNext(call => call.IsSnapshotWrite, async () =>
        {
            await Deployment.Heads.DeleteEntityAsync("a", "a");
            await Deployment.Start().IngestAsync(new HubPartition("1").Quiet("a", 7));
        });

        await Instance.IngestAsync(Hub.Quiet("a", 1));

        Assert.Equal(300 + 7 + 1, await Instance.ReadingsAsync("a"));
    }

    [Theory]
    [InlineData("snapshot")]
    [InlineData("head")]
    public async Task A_damaged_part_stays_until_its_copy_is_safe(string part)
    {
        await FillAsync();
        var (damaged, cold) = (await RewriteAsync(part, bytes => bytes[..100]), Deployment.Start());
        cold.Network.Faults = call => call.Target.Contains("damaged/") ? Fault.FailBefore : null;

        await Assert.ThrowsAnyAsync<Exception>(() => cold.IngestAsync(Hub.Quiet("a", 1)));

        Assert.Equal(damaged, await ReadAsync(part));
    }

    [Theory]
    [InlineData("snapshot")]
    [InlineData("head")]
    public async Task A_part_from_a_newer_release_is_never_overwritten(string part)
    {
        await FillAsync();
        await Instance.IngestAsync(Hub.Quiet("a", 80));
        var newer = await RewriteAsync(part, _ => [.. "IDKB"u8, 99, 0, 0, 0, .. "in a layout that is not invented yet"u8]);

        await Assert.ThrowsAsync<StateVersionException>(() => Deployment.Start().IngestAsync(Hub.Quiet("a", 1)));
        await Record.ExceptionAsync(() => Instance.IngestAsync(Hub.Quiet("a", 1)));
        foreach (var (method, route) in new[] { ("GET", "stream?id=a"), ("DELETE", "stream?id=a"), ("POST", "events") })
        {
            var call = Instance.SendAsync(method, route, method == "POST" ? ApiCalls.Lines(Hub.Body("a")) : null);
            Assert.Contains("version 99", await call.ProblemAsync(HttpStatusCode.ServiceUnavailable));
        }

        Assert.Equal(newer, await ReadAsync(part));
    }

    private async Task<DeliveredEvent[]> FillAsync()
    {
        DeliveredEvent[] events = Hub.Quiet("a", 320);
        foreach (var batch in new[] { ..1, 1..299, 299..300, 300.. })
        {
            await Instance.IngestAsync(events[batch]);
        }

        return events;
    }

    private async Task<byte[]> ReadAsync(string part) => part == "head"
        ? Head.EnvelopeIn(await Deployment.Heads.GetEntityAsync<TableEntity>("a", "a"))
        : (await Deployment.StateOf("a").DownloadContentAsync()).Value.Content.ToArray();

    private async Task<byte[]> RewriteAsync(string part, Func<byte[], byte[]> change)
    {
        var changed = change(await ReadAsync(part));
        await (part == "head"
            ? Deployment.Heads.UpdateEntityAsync(new TableEntity("a", "a") { ["Part0"] = changed }, ETag.All)
            : (Task)Deployment.StateOf("a").UploadAsync(new BinaryData(changed), overwrite: true));
        return changed;
    }
}
