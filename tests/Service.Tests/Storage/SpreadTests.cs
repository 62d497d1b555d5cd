using Azure.Data.Tables;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Findings;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.Findings;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Storage;

public sealed class SpreadTests : ServiceTest
{
    private TableClient Episodes => new(Deployment.Account, "idksepisodes");

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(1000)]
    public async Task The_episodes_of_many_streams_use_every_partition_and_are_listed_in_order_with_those_of_earlier_releases(int limit)
    {
        var stored = await StoreAsync(60);
        await MoveToOldPlaceAsync(stored.Where((_, index) => index % 5 == 0));

        var partitions = await Episodes.QueryAsync<TableEntity>().Select(row => row.PartitionKey).ToListAsync();

        Assert.Empty(Spread.Partitions.Except(partitions));
        Assert.Equal(stored.Select(episode => episode.Id), (await Instance.ListAsync($"episodes?limit={limit}")).Field<string>("id"));
    }

    [Fact]
    public async Task An_episode_of_an_earlier_release_that_is_answered_is_listed_once_and_as_it_is_now()
    {
        var stored = await StoreAsync(2);
        await MoveToOldPlaceAsync(stored);

        await Instance.PutAsync($"episode?stream={stored[0].Stream}&id={stored[0].Id}", """{"status":"acknowledged"}""");

        Assert.Equal(["acknowledged", "open"], (await Instance.ListAsync("episodes")).Field<string>("status"));
        Assert.Equal([stored[1].Id], (await Instance.ListAsync("episodes?status=open")).Field<string>("id"));
    }

    [Fact]
    public async Task Retention_empties_the_new_places_and_the_old()
    {
        await MoveToOldPlaceAsync((await StoreAsync(20))[..5]);

        Assert.True(await StartAt(HubPartition.Start.AddDays(91)).Get<RetentionSweep>().RunAsync(default));

        Assert.Empty(await Episodes.QueryAsync<TableEntity>().ToListAsync());
    }

    /// <returns>Newest first.</returns>
    private async Task<EpisodeRecord[]> StoreAsync(int count)
    {
        EpisodeRecord[] episodes =
            [.. Hub.Quiet("a", count).Reverse().Select((one, i) => EpisodeRecord.Of(SampleAnomalies.At(one.Position, $"s{i}", 0.5)))];
        await Instance.Get<EpisodeStore>().SaveAsync(episodes, default);
        return episodes;
    }

    private async Task MoveToOldPlaceAsync(IEnumerable<EpisodeRecord> episodes)
    {
        foreach (var episode in episodes)
        {
            TableEntity row = await Episodes.GetEntityAsync<TableEntity>(Spread.PartitionOf(episode.Stream), episode.Id);
            await Episodes.DeleteEntityAsync(row.PartitionKey, row.RowKey);
            await Episodes.AddEntityAsync(new TableEntity(row) { PartitionKey = RowKeys.AllStreams });
        }
    }
}
