using Azure;
using Azure.Data.Tables;
using IdkS.Service.Ingestion;
using IdkS.Service.Streams.Events;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Ingestion;

/// <summary>A stream that no cache keeps is loaded from a copy of its snapshot.</summary>
public sealed class ColdStreamTests : ServiceTest
{
    private readonly List<DeliveredEvent> _sent = [];

    private TableClient Copies => new(Deployment.Account, "idkscopies");

    [Fact]
    public async Task It_costs_under_15_cents_a_million_and_ends_as_a_warm_one_does()
    {
        var cold = await StartColdAsync();

        await SendAsync(cold, StreamCommitter.ReadingsPerCopy + 1);

        var calls = cold.Network.Calls.Where(call => !call.Target.StartsWith("idksinbox", StringComparison.Ordinal)).ToList();
        Assert.Single(calls, call => call.IsSnapshotWrite);
        Assert.InRange(calls.Sum(call => call.Dollars) / (StreamCommitter.ReadingsPerCopy + 1), 0, 0.15e-6);
        await AssertAsWarmAsync();
    }

    [Theory]
    [InlineData("Part0")]
    [InlineData("CopyOf")]
    [InlineData("all")]
    public async Task A_copy_that_is_damaged_or_missing_or_of_another_snapshot_loses_nothing(string column)
    {
        var cold = await StartColdAsync();
        var harm = new TableEntity("a", "a") { [column] = column == "CopyOf" ? "\"0x1\"" : new byte[9] };
        await (column is "all" ? Copies.DeleteEntityAsync("a", "a") : Copies.UpdateEntityAsync(harm, ETag.All));

        await SendAsync(cold, 3);

        Assert.Empty(cold.Recorder.Named("StateDamaged"));
        await AssertAsWarmAsync();
    }

    [Fact]
    public async Task A_retired_stream_leaves_no_readings_in_its_copy()
    {
        await StartColdAsync();
        await SendAsync(Instance, 1);

        await Instance.SendAsync("DELETE", "stream?id=a&forget=true");

        Assert.Empty(await Copies.QueryAsync<TableEntity>().ToListAsync());
    }

    /// <summary>Ends with the stream's second snapshot, which is the first with a copy.</summary>
    private async Task<ServiceInstance> StartColdAsync()
    {
        Deployment.Settings["IdkS:CacheMegabytes"] = "0";
        var cold = Deployment.Start();
        Deployment.Settings.Remove("IdkS:CacheMegabytes");
        foreach (var count in new[] { HubPartition.WarmUp, StreamCommitter.ReadingsPerSnapshot, 1 })
        {
            _sent.AddRange(Hub.Quiet("a", count));
            await cold.IngestAsync(_sent[^count..]);
        }

        Assert.Single(await Copies.QueryAsync<TableEntity>().ToListAsync());
        cold.Network.Calls.Clear();
        return cold;
    }

    private async Task SendAsync(ServiceInstance instance, int batches)
    {
        for (var batch = 0; batch < batches; batch++)
        {
            _sent.AddRange(Hub.Quiet("a", 1));
            await instance.IngestAsync(_sent[^1]);
        }
    }

    private async Task AssertAsWarmAsync()
    {
        await using var other = await Deployment.CreateSmallAsync();
        await other.Start().IngestAsync(_sent);
        Assert.Equal(await other.DumpAsync(), await Deployment.DumpAsync());
    }
}
