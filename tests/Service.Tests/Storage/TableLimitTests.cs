using System.Text.Json.Nodes;
using IdkS.Service.Storage;
using IdkS.Telemetry;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Storage;

/// <summary>Azurite takes more than Azure does, so these tests judge what is sent.</summary>
public sealed class TableLimitTests : ServiceTest
{
    [Fact]
    public async Task More_than_100_anomalies_in_a_batch_fit()
    {
        // Each spike has left the window before the next, or the detector would learn to expect them.
        var counts = await Instance.IngestAsync(Enumerable.Range(0, 110).SelectMany(_ => Hub.Quiet("a", 400).Append(Hub.Spike("a"))));

        Assert.InRange(counts.Anomalies, 101, 130);
        Assert.Equal(counts.Anomalies, (await Instance.ListAsync("anomalies?stream=a")).Count);
        AssertWithinLimits(Instance);
    }

    [Fact]
    public async Task The_most_features_with_the_longest_names_fit_in_hundreds_of_rows()
    {
        var (stream, noise) = (new string('温', Limits.IdLength), new Random(1));
        string Name(int i) => $"{new string('度', Limits.NameLength - 3)}{i:000}";
        string Body(double spike) => HubPartition.WidestBody(stream, Name, i => Math.Round(noise.NextDouble(), 3) + (i < 5 ? spike : 0));
        await Instance.IngestAsync(Enumerable.Range(0, 257).Select(i => Hub.Event(Body(i == 256 ? 1e4 : 0))));
        var store = Instance.Get<AnomalyStore>();
        var widest = Assert.Single((await store.ListAsync(stream, new(Limit: 10), CancellationToken.None)).Items);

        await store.AddAsync([.. Enumerable.Range(0, 200).Select(i => widest with { Id = $"{widest.Id}{i}" })], CancellationToken.None);

        Assert.Equal(5, widest.Features.Count);
        AssertWithinLimits(Instance);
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
        AssertWithinLimits(Instance);
    }

    private static void AssertWithinLimits(ServiceInstance instance)
    {
        var transactions = instance.Network.Calls.Where(call => call.IsTransaction).ToList();
        Assert.NotEmpty(transactions);
        foreach (var transaction in transactions)
        {
            var rows = transaction.Body.Split("\r\n").Where(line => line.StartsWith('{')).Select(line => JsonNode.Parse(line)).ToList();
            Assert.InRange(transaction.BytesSent, 1, 4_000_000);
            Assert.InRange(rows.Count, 1, 100);
            Assert.Single(rows.Field<string>("PartitionKey").Distinct());
            Assert.Distinct(rows.Field<string>("RowKey"));
            Assert.All(
                rows.Field<string>("RowKey").Concat(rows.Field<string>("PartitionKey")),
                key => Assert.Matches("^[0-9a-z]{1,512}$", key));
            Assert.All(rows.SelectMany(row => row.AsObject()), column => Assert.InRange(2 * $"{column.Value}".Length, 1, 64 * 1024));
        }
    }
}
