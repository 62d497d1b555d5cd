using System.Net;
using IdkS.Service.Streams;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Storage;

public sealed class DamagedStateTests : ServiceTest
{
    [Theory]
    [InlineData("empty")]
    [InlineData("truncated")]
    [InlineData("one bit")]
    [InlineData("foreign")]
    public async Task A_damaged_blob_is_set_aside_reported_and_relearnt(string damage)
    {
        await WarmUpAsync("a");
        var damaged = await RewriteAsync(blob => damage switch
        {
            "empty" => [],
            "truncated" => blob[..^100],
            "one bit" => [.. blob[..500], (byte)(blob[500] ^ 1), .. blob[501..]],
            _ => "<html>not a state</html>"u8.ToArray(),
        });
        Assert.Contains("damaged", await Instance.SendAsync("GET", "stream?id=a").ProblemAsync(HttpStatusCode.Conflict));
        Assert.Empty(await Instance.ListAsync("streams"));

        Assert.Equal(new BatchCounts { Accepted = 10 }, await Instance.IngestAsync(Hub.Quiet("a", 10)));

        var report = Assert.Single(Instance.Recorder.Named("StateDamaged"));
        var copy = await Deployment.Blobs.GetBlobClient((string)report.Properties["Copy"]).DownloadContentAsync();
        Assert.Equal(damaged, copy.Value.Content.ToArray());
        Assert.Equal(1, Instance.Recorder.Total("idks.damaged_states"));
        Assert.Equal([10], (await Instance.ListAsync("streams")).Field<long>("readings"));
    }

    [Fact]
    public async Task A_damaged_blob_stays_until_its_copy_is_safe()
    {
        await WarmUpAsync("a");
        var damaged = await RewriteAsync(blob => blob[..100]);
        Instance.Network.Faults = call => call.Target.Contains("damaged/") ? Fault.FailBefore : null;

        await Assert.ThrowsAnyAsync<Exception>(() => Instance.IngestAsync(Hub.Quiet("a", 1)));

        Assert.Equal(damaged, await ReadAsync());
    }

    [Fact]
    public async Task A_blob_from_a_newer_release_is_never_overwritten()
    {
        await WarmUpAsync("a");
        var newer = await RewriteAsync(_ => [.. "IDKB"u8, 2, 0, 0, 0, .. "in a layout that is not invented yet"u8]);

        await Assert.ThrowsAsync<StateVersionException>(() => Instance.IngestAsync(Hub.Quiet("a", 1)));
        await Assert.ThrowsAsync<StateVersionException>(() => Deployment.Start().IngestAsync(Hub.Quiet("a", 1)));
        foreach (var (method, route) in new[] { ("GET", "stream?id=a"), ("DELETE", "stream?id=a"), ("POST", "events") })
        {
            var call = Instance.SendAsync(method, route, method == "POST" ? ApiCalls.Lines(Hub.Body("a")) : null);
            Assert.Contains("version 2", await call.ProblemAsync(HttpStatusCode.ServiceUnavailable));
        }

        Assert.Equal(newer, await ReadAsync());
    }

    private async Task<byte[]> ReadAsync() => (await Deployment.StateOf("a").DownloadContentAsync()).Value.Content.ToArray();

    private async Task<byte[]> RewriteAsync(Func<byte[], byte[]> change)
    {
        var changed = change(await ReadAsync());
        await Deployment.StateOf("a").UploadAsync(new BinaryData(changed), overwrite: true);
        return changed;
    }
}
