using System.Globalization;
using IdkS.Service.Ingestion;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Findings;
using IdkS.Service.Storage.Formats;
using IdkS.Service.Streams.Findings;
using IdkS.Service.Streams.Silences;
using IdkS.Service.Timers;
using IdkS.Tests.Support.Faults;
using Microsoft.Extensions.Time.Testing;

namespace IdkS.Service.Tests.Storage;

public sealed class BoundedScanTests : ServiceTest
{
    private static readonly string Partition = Spread.PartitionOf("a");

    [Fact]
    public async Task A_search_for_something_rare_makes_three_calls_to_a_partition_and_its_cursors_lead_to_every_match()
    {
        var stored = await StoreEpisodesAsync(30, i => i is 3 or 17 or 29 ? EpisodeStatus.Acknowledged : EpisodeStatus.Open);
        await Instance.ListAsync("episodes");
        ScanOneRowACall(Instance, stored, episode => episode.Status == EpisodeStatus.Acknowledged);
        var (found, requests) = (new List<string>(), 0);

        for (var cursor = ""; cursor is not null; requests++)
        {
            Instance.Network.Calls.Clear();
            var page = await Instance.GetAsync($"episodes?status=acknowledged&limit=1&cursor={cursor}");
            Assert.InRange(Instance.Network.Calls.Count, 1, StorageCalls.MostPerSlice + (requests == 0 ? Spread.Partitions.Count - 1 : 0));
            found.AddRange(page["items"].AsArray().Field<string>("id"));
            cursor = (string)page["next"];
        }

        Assert.Equal([stored[3].Id, stored[17].Id, stored[29].Id], found);
        Assert.InRange(requests, 10, 13);
    }

    [Fact]
    public async Task Retention_goes_on_past_a_long_run_of_rows_that_it_spares()
    {
        var stored = await StoreEpisodesAsync(12, i => i < 11 ? EpisodeStatus.Normal : EpisodeStatus.Open);
        var later = StartAt(HubPartition.Start.AddDays(91));
        ScanOneRowACall(later, stored, episode => episode.Status != EpisodeStatus.Normal);

        Assert.True(await later.Get<RetentionSweep>().RunAsync(default));

        Assert.Equal(stored[..11].Select(episode => episode.Id), (await Instance.ListAsync("episodes")).Field<string>("id"));
    }

    [Fact]
    public async Task A_check_of_100000_streams_says_that_it_ran_out_of_time_and_the_next_finds_the_last_one_silent()
    {
        await Instance.PutAsync("rule?name=r", """{"stream":"last","silentAfterSeconds":60}""");
        await Instance.IngestAsync(Hub.Quiet("last", 1));
        var (clock, pages) = (new FakeTimeProvider(HubPartition.Start.AddHours(1)), new List<int>());
        Deployment.Clock = clock;

        await CheckAsync();
        Assert.Equal(SilenceWatch.Allowance.TotalSeconds, pages.Count);
        Assert.Empty(await Instance.ListAsync("episodes"));
        await CheckAsync();

        Assert.Equal(Enumerable.Range(0, 100), pages);
        Assert.Equal(["last"], (await Instance.ListAsync("episodes")).Field<string>("stream"));
        var logs = Deployment.Instances.SelectMany(instance => instance.Recorder.Logs).Select(log => log.Name);
        Assert.Equal(["ChoreUnfinished", "ChoreFinished"], logs.Where(name => name.StartsWith("Chore", StringComparison.Ordinal)));

        // Each run has an instance of its own, and each page takes a second.
        Task CheckAsync()
        {
            var watcher = Deployment.Start();
            watcher.Network.Intercept = call => Task.FromResult(call.Target == "idksheads()" ? HealthyPage(TablePage.StartOf(call)) : null);
            return watcher.Get<ChoreRunner>().RunAsync(
                Chore.PartitionCheck,
                (cursor, token) => watcher.Get<SilenceWatch>().CheckAsync(_ => new(HubPartition.Start.AddHours(1), []), cursor, token),
                default);
        }

        HttpResponseMessage HealthyPage(string start)
        {
            var page = int.Parse(start ?? "0", CultureInfo.InvariantCulture);
            if (page == 100)
            {
                return null;
            }

            pages.Add(page);
            clock.Advance(TimeSpan.FromSeconds(1));
            var pulse = StoredJson.Write(new Pulse($"d{page}", clock.Start.UtcDateTime, "source", "0", 900, 0, null, false));
            return TablePage.Of(Enumerable.Repeat(new Dictionary<string, string> { [Head.PulseColumn] = pulse }, 1000), "d", $"{page + 1}");
        }
    }

    /// <summary>Plays a table so large that storage gives up after each row. The last row's call is Azurite's.</summary>
    private static void ScanOneRowACall(ServiceInstance instance, EpisodeRecord[] stored, Func<EpisodeRecord, bool> passes) =>
        instance.Network.Intercept = call =>
        {
            var start = TablePage.StartOf(call);
            var row = start is not null
                ? Array.FindIndex(stored, episode => episode.Id == start)
                : 1 + Array.FindIndex(stored, episode => call.Query.Contains($"RowKey gt '{episode.Id}'", StringComparison.Ordinal));
            return Task.FromResult(call.Target == "idksepisodes()" && call.Query.Contains(Partition) && row < stored.Length - 1
                ? TablePage.Of(stored[row..(row + 1)].Where(passes).Select(RowOf), Partition, stored[row + 1].Id)
                : null);
        };

    private static Dictionary<string, string> RowOf(EpisodeRecord episode) =>
        new() { ["PartitionKey"] = Partition, ["RowKey"] = episode.Id, [StoredJson.Column] = StoredJson.Write(episode) };

    /// <returns>The episodes, newest first.</returns>
    private async Task<EpisodeRecord[]> StoreEpisodesAsync(int count, Func<int, EpisodeStatus> status)
    {
        var episodes = Hub.Quiet("a", count).Reverse()
            .Select((each, i) => EpisodeRecord.Of(SampleAnomalies.At(each.Position, "a", 0.5)) with { Status = status(i) })
            .ToArray();
        await Instance.Get<EpisodeStore>().SaveAsync(episodes, default);
        return episodes;
    }
}
