using Amqp;
using Amqp.Framing;
using Amqp.Types;
using Azure.Core.Amqp;
using IdkS.Tests.Support;
using IdkS.Tests.Support.Hosting;

namespace IdkS.Functions.Tests.Ingestion;

/// <summary>Messages are encoded by another AMQP library, then read and written again by the one that the host uses.</summary>
public sealed class AmqpMessageTests
{
    [Fact]
    public async Task Every_kind_of_body_is_read_or_kept_and_kafka_headers_are_text()
    {
        await using var host =
            await FunctionsHost.StartAsync(await TestStorage.NewAccountAsync(), ("IdkS__Telemetry__StreamProperty", "line"));
        var reading = """{"v":1}"""u8.ToArray();
        Message[] messages =
        [
            new(Text("text")),
            new("""{"deviceId":"binary","v":1}"""u8.ToArray()),
            new(new Map { ["deviceId"] = "map", [new Symbol("rpm")] = 1450.5f, ["fault"] = double.NaN }),
            new() { BodySection = new AmqpSequence { List = new List { Text("sequence"), Text("sequence") } } },
            new() { BodySection = new AmqpSequence { List = new List { Text("one item") } } },
            new()
            {
                BodySection = new Data { Binary = reading },
                ApplicationProperties = new() { ["line"] = "pump-1"u8.ToArray(), ["trace"] = new byte[] { 0xFF, 0 } },
                MessageAnnotations = new() { [new Symbol("x-opt-kafka-key")] = "key"u8.ToArray() },
            },
            new("not telemetry") { ApplicationProperties = new() { ["trace"] = new byte[] { 0xFF, 0 }, ["at"] = PumpEvents.Start } },
            new(Guid.Empty),
            new() { BodySection = new AmqpValue(), Header = new() },
        ];

        // The library cannot read a map within a map.
        byte[][] encoded = [.. messages.Select(AsTheHostSendsIt), Encode(new(new Map { ["motor"] = new Map { ["rpm"] = 1 } }))];

        await host.DeliverAsync([.. encoded.Select((message, i) => new HubEvent([], i, PumpEvents.Start) { Encoded = message })]);

        Assert.Equal(
            [("binary", 1), ("map", 1), ("one item", 1), ("pump-1", 1), ("sequence", 2), ("text", 1)],
            (await host.GetAsync("streams"))["items"]!.AsArray().Select(stream => ((string?)stream!["id"], (int)stream["readings"]!)));
        Assert.Equal(1450.5, (double)(await host.GetAsync("stream?id=map"))["features"]![0]!["last"]!);
        var rejects = (await host.GetAsync("rejects"))["items"]!.AsArray();
        Assert.Equal([9, 8, 7, 6], rejects.Select(reject => (int)reject!["sequence"]!));
        Assert.Equal(Convert.ToBase64String(encoded[^1]), (string?)rejects[0]!["bodyBase64"]);
        Assert.Equal(("not telemetry", "/wA="), ((string?)rejects[3]!["body"], (string?)rejects[3]!["properties"]!["trace"]));
        Assert.Equal($"{PumpEvents.Start:O}", (string?)rejects[3]!["properties"]!["at"]);

        static string Text(string device) => $$"""{"deviceId":"{{device}}","v":1}""";
    }

    private static byte[] AsTheHostSendsIt(Message message) => AmqpAnnotatedMessage.FromBytes(new(Encode(message))).ToBytes().ToArray();

    private static byte[] Encode(Message message)
    {
        var wire = message.Encode();
        return wire.Buffer[wire.Offset..(wire.Offset + wire.Length)];
    }
}
