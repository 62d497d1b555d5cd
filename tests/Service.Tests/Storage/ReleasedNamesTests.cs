using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using IdkS.Service.Ingestion;
using IdkS.Service.Storage.Formats;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.State;
using IdkS.Telemetry;
using IdkS.Tests.Support;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Storage;

/// <summary>Feeds each of the decoder's cases to the states that each release stored for that very payload.</summary>
/// <remarks><c>Fixtures/payloads</c> holds the snapshots as the code of each format wrote them, after one event.</remarks>
public sealed class ReleasedNamesTests
{
    /// <summary>The cases in which formats 1 and 2 put several signals of one event into one feature.</summary>
    private static readonly string[] Mixed =
    [
        "kepware: through IoT Hub",
        "long-format: a quantity in a field that is seldom a name",
        "long-format: good qualities",
        "long-format: one reading for each device and time, oldest first",
        "long-format: tags with names that mean something else in a field",
        "long-format: without times, a reading ends when a name comes again",
        "wrapped-list: codes and values",
        "wrapped-list: pairs that share a name",
        "wrapped-list: timed measurements",
    ];

    private static readonly Dictionary<string, JsonNode> Cases = Directory
        .GetFiles(Repository.PathOf("tests/Telemetry.Tests/Events/Fixtures"), "*.jsonl")
        .SelectMany(file => File.ReadLines(file).Select(line => (File: Path.GetFileNameWithoutExtension(file), Case: JsonNode.Parse(line))))
        .ToDictionary(entry => $"{entry.File}: {entry.Case["case"]}", entry => entry.Case);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_stream_keeps_the_names_that_it_was_stored_with_unless_they_mixed_signals(int version)
    {
        var fed = Stored(version).Where(stored => Streams(stored.Case).Contains(stored.State.Stream)).ToList();

        var renamed = fed.Where(stored => !KeepsNames(stored.State, Event(stored.Case))).Select(stored => stored.Case);

        Assert.Equal(version < 3 ? Mixed : ["labelled-series: labels behind a key"], renamed.Order(StringComparer.Ordinal));
        Assert.InRange(fed.Count, 150, int.MaxValue);
    }

    [Fact]
    public void Every_stream_of_format_3_still_gets_its_events_unless_one_event_shows_several_devices_in_it() =>
        Assert.All(Stored(3), stored => Assert.True(
            Streams(stored.Case) is var streams && (streams.Contains(stored.State.Stream) || streams.Length > 1), stored.Case));

    /// <summary>Whether the event gives the stream no new feature and every old one, but for values that it calls bad.</summary>
    private static bool KeepsNames(StreamState state, DeliveredEvent next)
    {
        var stored = state.Detector.Features;
        state.Learn([next]);
        var learnt = Tail.Read(state.Tail.Bytes).SelectMany(entry => entry.Names).ToHashSet();
        var hasBadValue = Encoding.UTF8.GetString(next.Event.Body.Span).Contains("quality", StringComparison.Ordinal);
        return learnt.Count > 0 && learnt.IsSubsetOf(stored)
            && stored.Except(learnt).All(lost => hasBadValue && !lost.EndsWith("quality", StringComparison.Ordinal));
    }

    private static DeliveredEvent Event(string name)
    {
        var given = Cases[name];
        var body = given["body"] is JsonValue text ? (string)text : given["body"].ToJsonString();
        var position = new EventPosition("namespace/telemetry", "0", 1, new DateTime(2026, 3, 15, 0, 1, 0, DateTimeKind.Utc));
        return new(position, new(Encoding.UTF8.GetBytes(body))
        {
            PartitionKey = (string?)given["key"],
            SystemProperties = new Dictionary<string, string> { ["iothub-connection-device-id"] = (string?)given["hub"] ?? "" },
        });
    }

    private static string[] Streams(string name) => [.. DecodedBatch.From([Event(name)], new EventDecoder(new())).Single().Streams.Keys];

    private static IEnumerable<(string Case, StreamState State)> Stored(int version)
    {
        var files = Directory.GetFiles(Repository.PathOf("tests/Service.Tests/Storage/Fixtures/payloads"), $"v{version}*");
        return files.SelectMany(StoredIn);
    }

    private static IEnumerable<(string Case, StreamState State)> StoredIn(string path)
    {
        using var lines = new StreamReader(new GZipStream(File.OpenRead(path), CompressionMode.Decompress));
        while (lines.ReadLine() is { } line)
        {
            var entry = JsonNode.Parse(line);
            foreach (var stored in entry["states"].AsArray())
            {
                var ledger = StateFormat.Read(Convert.FromBase64String((string)stored["state"]), out var content);
                yield return ((string)entry["case"], new((string)stored["stream"], ledger, Detector.Load(content), new()));
            }
        }
    }
}
