using IdkS.Cli.Sending;
using IdkS.Telemetry;
using IdkS.Tests.Support.Hosting;

namespace IdkS.Cli.Tests.Sending;

public sealed class HubSenderTests
{
    [Fact]
    public async Task Each_stream_arrives_whole_and_in_order_under_its_own_key_in_batches_that_fit()
    {
        using var hub = new LoopbackHub(batchBytes: 4096);
        await using var sender = SenderTo(hub.ConnectionString);
        var readings = Readings.Counting(900, "pump-1", "a/b", "温度");

        await sender.SendAsync(readings, CancellationToken.None);

        Assert.Equal(900, sender.Sent);
        Assert.InRange(hub.Batches, 12, 90);
        Assert.All(readings.GroupBy(reading => reading.Stream), stream =>
            Assert.Equal(
                stream.Select(EventBody.From),
                hub.Events.Where(each => each.PartitionKey == stream.Key).Select(each => each.Body)));
    }

    [Fact]
    public async Task An_id_that_is_too_long_for_a_key_gets_a_short_steady_one()
    {
        using var hub = new LoopbackHub();
        await using var sender = SenderTo(hub.ConnectionString);
        var readings = Readings.Counting(2, new string('x', 200) + "1", new string('x', 200) + "2");

        await sender.SendAsync(readings, CancellationToken.None);
        await sender.SendAsync(readings, CancellationToken.None);

        Assert.Equal([2, 2], hub.Events.CountBy(each => each.PartitionKey!).Select(key => key.Value));
        Assert.All(hub.Events, each => Assert.InRange(each.PartitionKey!.Length, 1, 128));
    }

    [Fact]
    public async Task An_event_that_fits_no_batch_is_refused()
    {
        using var hub = new LoopbackHub(batchBytes: 512);
        await using var sender = SenderTo(hub.ConnectionString);
        var wide = new Reading("pump", Time: null, [.. Enumerable.Range(0, 100).Select(number => $"sensor{number}")], new double[100]);

        var refusal = await Assert.ThrowsAsync<CommandException>(() => sender.SendAsync([wide], CancellationToken.None));

        Assert.Contains("is too large", refusal.Message);
    }

    [Fact]
    public async Task A_missing_hub_is_named_and_its_key_is_not()
    {
        using var hub = new LoopbackHub();
        await using var sender = SenderTo($"{hub.ConnectionString};EntityPath=misspelt");

        var refusal =
            await Assert.ThrowsAsync<CommandException>(() => sender.SendAsync(Readings.Counting(1, "pump"), CancellationToken.None));

        Assert.Matches(@"^Cannot send to 127\.0\.0\.1:\d+/misspelt: ", refusal.Message);
        Assert.DoesNotContain("not-a-secret", refusal.Message);
    }

    private static HubSender SenderTo(string connection) => new(HubAddress.Parse(connection)!);
}
