using System.Text.Json.Nodes;
using IdkS.Tests.Support;
using static IdkS.Telemetry.Tests.Events;

namespace IdkS.Telemetry.Tests.Shapes;

/// <summary>Runs the cases in <c>Fixtures</c>, one file for each format. To test a new shape, add a file.</summary>
public class ShapeTests
{
    internal static readonly Dictionary<string, JsonNode> Cases = Directory
        .GetFiles(Repository.PathOf("tests/Telemetry.Tests/Events/Fixtures"), "*.jsonl")
        .Order(StringComparer.Ordinal)
        .SelectMany(
            file => File.ReadLines(file).Select(line => (Format: Path.GetFileNameWithoutExtension(file), Case: JsonNode.Parse(line))))
        .ToDictionary(entry => $"{entry.Format}: {entry.Case["case"]}", entry => entry.Case);

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_format_gives_its_readings_in_any_property_order_and_packing(string name)
    {
        var (body, expected) = (Cases[name]["body"], (string)Cases[name]["expect"]);
        string[] results =
        [
            Decode(body.ToJsonString()),
            Decode(Reversed(body).ToString()),
            Decode(Gzip(JsonValue.Create(body.ToJsonString()).ToJsonString())),
        ];

        // A case gives only the start of a reason.
        var isRejection = expected.StartsWith("rejected", StringComparison.Ordinal);
        Assert.All(results, result => Assert.Equal(expected, isRejection ? result[..expected.Length] : result));
    }

    private static JsonNode? Reversed(JsonNode? node) => node switch
    {
        JsonObject fields => new JsonObject(fields.Reverse().Select(field => KeyValuePair.Create(field.Key, Reversed(field.Value)))),
        JsonArray items => new JsonArray([.. items.Select(Reversed)]),
        _ => node?.DeepClone(),
    };
}
