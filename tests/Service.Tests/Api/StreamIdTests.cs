using IdkS.Service.Storage.Formats;
using IdkS.Telemetry;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Api;

public sealed class StreamIdTests : ServiceTest
{
    private static readonly string Long = new('温', Limits.IdLength - 1);

    private static readonly string[] Ids =
    [
        "a/b", "a_b", "a%2Fb", "a_2fb", "A/B", @"a\b", "o'x", "a#1", "a?b=c&d", "a+b", "a  b", "..", "../rejects/x", "dot.", "dot",
        "温度", "🌡", "a\0\nb", "x' or PartitionKey ne '", "all", Long + "1", Long + "2",
        new('a', 179), new('a', 180), new('a', 181),
    ];

    [Fact]
    public async Task Awkward_ids_are_distinct_streams_that_can_be_queried()
    {
        await Instance.IngestAsync(
            Ids.Select((id, i) => Hub.Event(Enumerable.Range(0, HubPartition.WarmUp + i).Select(_ => Hub.Body(id)))));
        await Instance.IngestAsync(Ids.Select(id => Hub.Spike(id)));

        Assert.Equivalent(Ids, (await Instance.ListAsync("streams?limit=4")).Field<string>("id"), strict: true);
        foreach (var (i, id) in Ids.Index())
        {
            var escaped = Uri.EscapeDataString(id);
            Assert.Equal(HubPartition.WarmUp + i + 1, await Instance.ReadingsAsync(id));
            Assert.Equal([id], (await Instance.ListAsync($"anomalies?stream={escaped}")).Field<string>("stream"));
            Assert.Equal(
                Ids.Where(other => other.StartsWith(id, StringComparison.Ordinal)).ToHashSet(),
                (await Instance.ListAsync($"streams?limit=1&prefix={escaped}")).Field<string>("id").ToHashSet());
        }
    }

    [Fact]
    public void Blob_names_keep_to_Azures_rules_and_to_their_folder() => Assert.All(Ids, id =>
    {
        Assert.Matches(@"^streams/[\w-]+(\.\w+)?$", BlobNames.State(id));
        Assert.InRange(BlobNames.Damaged(id, ulong.MaxValue).Length, 1, 256);
    });
}
