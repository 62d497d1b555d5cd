using System.Text.Json.Nodes;
using IdkS.Service.Ingestion;
using IdkS.Service.Storage.Findings;
using IdkS.Service.Streams.Findings;
using IdkS.Service.Streams.State;
using IdkS.Telemetry;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Storage;

/// <summary>Azurite takes more than Azure does, so these tests judge what is sent.</summary>
public sealed class TableLimitTests : ServiceTest
{
    [Theory]
    [InlineData(700, false)]
    [InlineData(2000, true)]
    public async Task Thousands_of_anomalies_in_one_commit_survive_a_crash(int count, bool needsSnapshot)
    {
        await WarmUpAsync("a");
        var findings = new HubPartition("1").Quiet("a", count)
            .Select(each => new Outbox.Finding(SampleAnomalies.At(each.Position, "a", 0.5), 1));
        Instance.Network.Calls.Clear();
        Instance.Network.Faults = call => call.IsStateWrite ? Fault.CrashAfter : null;
        await Assert.ThrowsAnyAsync<Exception>(() => Instance.Get<StreamCommitter>().CommitAsync("a", Find, default));
        var next = Deployment.Start();

        await next.IngestAsync(Hub.Quiet("a", 1));

        Assert.Equal(needsSnapshot, Instance.Network.Calls.Any(call => call.IsSnapshotWrite));
        Assert.Equal(count, (await next.ListAsync("anomalies?stream=a&limit=1000")).Count);
        AssertWithinLimits();

        bool Find(StreamState state)
        {
            state.Ledger.Outbox.Findings.AddRange(findings);
            return true;
        }
    }

    [Fact]
    public async Task The_largest_event_that_only_its_stream_can_refuse_survives_a_crash()
    {
        await WarmUpAsync("a");
        var largest = HubPartition.WidestBody("a").PadRight(Limits.EventBytes);
        await CommitAndCrashAsync(Hub.Event(largest));

        await Instance.IngestAsync(Hub.Quiet("a", 1));

        Assert.Equal([largest], (await Instance.ListAsync("rejects")).Field<string>("body"));
        AssertWithinLimits();
    }

    [Fact]
    public async Task The_longest_ledger_fits()
    {
        var partitions = Enumerable.Range(0, Ledger.MostPositions).Select(i => new HubPartition($"{i}"));

        await Instance.IngestAsync(partitions.SelectMany(partition => partition.Quiet("a", 1)));

        Assert.Equal(Ledger.MostPositions, await Instance.ReadingsAsync("a"));
        AssertWithinLimits();
    }

    [Fact]
    public async Task The_most_features_with_the_longest_names_fit_in_hundreds_of_rows()
    {
        var (stream, noise) = (new string('温', Limits.IdLength), new Random(1));
        string Name(int i) => $"{new string('度', Limits.NameLength - 3)}{i:000}";
        string Body(double spike) => HubPartition.WidestBody(stream, Name, i => Math.Round(noise.NextDouble(), 3) + (i < 5 ? spike : 0));
        foreach (var size in new[] { 1, 230, 30 })
        {
            await Instance.IngestAsync(Enumerable.Range(0, size).Select(_ => Hub.Event(Body(0))));
        }

        await Instance.IngestAsync(Hub.Event(Body(1e4)));
        var store = Instance.Get<AnomalyStore>();
        var widest = (await store.ListAsync(stream, new(Limit: 1), CancellationToken.None)).Items[0];

        await store.AddAsync([.. Enumerable.Range(0, 200).Select(i => widest with { Id = $"{widest.Id}{i}" })], CancellationToken.None);

        Assert.Equal(262, await Instance.ReadingsAsync(stream));
        Assert.Equal(5, widest.Features.Count);
        AssertWithinLimits();
        var metadata = (await Deployment.StateOf(stream).GetPropertiesAsync()).Value.Metadata;
        Assert.InRange(metadata.Sum(field => field.Key.Length + field.Value.Length), 1, 8 * 1024);
    }

    [Fact]
    public async Task Hundreds_of_rejects_of_every_size_fit()
    {
        // These bytes are all plus signs in Base64, which JSON writers escape.
        byte[] Body(int size) => [.. Enumerable.Repeat<byte[]>([0xFB, 0xEF, 0xBE], size / 3).SelectMany(bytes => bytes)];
        var sizes = Enumerable.Repeat(4100, 201).Concat([4500, 30_000, 70_000]).ToList();

        await Instance.IngestAsync(sizes.Select(size => Hub.Event(Body(size))));

        Assert.Equal(sizes.Count, (await Instance.ListAsync("rejects")).Count);
        AssertWithinLimits();
    }

    /// <summary>Text counts as UTF-16, and binary as its own bytes.</summary>
    private static int SizeOf(JsonNode row, string column) =>
        (string)row[$"{column}@odata.type"] == "Edm.Binary"
            ? Convert.FromBase64String((string)row[column]).Length
            : 2 * $"{row[column]}".Length;

    private void AssertWithinLimits()
    {
        var writes = Deployment.Instances.SelectMany(instance => instance.Network.Calls).Where(call => call.Body.Contains("RowKey"));
        Assert.NotEmpty(writes);
        foreach (var write in writes)
        {
            var rows = write.Body.Split("\r\n").Where(line => line.StartsWith('{')).Select(line => JsonNode.Parse(line)).ToList();
            Assert.InRange(write.BytesSent, 1, 4_000_000);
            Assert.InRange(rows.Count, 1, 100);
            Assert.Single(rows.Field<string>("PartitionKey").Distinct());
            Assert.Distinct(rows.Field<string>("RowKey"));
            Assert.All(
                rows.Field<string>("RowKey").Concat(rows.Field<string>("PartitionKey")),
                key => Assert.Matches("^[0-9A-Za-z_.-]{1,512}$", key));
            Assert.All(rows.Select(row => row.AsObject().Select(column => SizeOf(row, column.Key)).ToList()), sizes =>
            {
                Assert.InRange(sizes.Count, 1, 255);
                Assert.InRange(sizes.Max(), 1, 64 * 1024);
                Assert.InRange(sizes.Sum(), 1, 1_000_000);
            });
        }
    }
}
