using System.Text.Json.Nodes;
using IdkS.Service.Telemetry;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Storage;

/// <summary>Azurite takes more than Azure does, so these tests judge what is sent.</summary>
public sealed class TableLimitTests : ServiceTest
{
    [Fact]
    public async Task Hundreds_of_anomalies_in_a_batch_with_the_longest_names_fit()
    {
        var stream = new string('温', Limits.IdLength);
        string Name(int i) => $"{new string('"', 100)}{new string('度', Limits.NameLength - 103)}{i:000}";
        var noise = new Random(1);
        string Body(double spike) => HubPartition.WidestBody(stream, Name, i => Math.Round(noise.NextDouble(), 3) + (i < 5 ? spike : 0));
        Deployment.Settings["IdkS:Detector:Step"] = "256";
        var instance = Deployment.Start();
        await instance.IngestAsync(Enumerable.Range(0, 256).Select(_ => Hub.Event(Body(0))));

        var counts = await instance.IngestAsync(Enumerable.Range(1, 120).Select(i => Hub.Event(Body(1e4 * i))));

        Assert.Equal(120, counts.Anomalies);
        Assert.Equal(120, (await instance.ListAsync($"anomalies?stream={stream}")).Count);
        Assert.Equal(Limits.Features, (await instance.StreamAsync(stream))["features"].AsArray().Count);
        AssertWithinLimits(instance);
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
