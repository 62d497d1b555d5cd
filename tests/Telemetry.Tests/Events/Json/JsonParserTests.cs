using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Tests.Json;

public class JsonParserTests
{
    private static readonly JsonSerializerOptions[] Styles =
        [new(), new() { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }];
    private static readonly string[] Letters =
        ["a", "Z", " ", "\"", "'", "\\", "/", "\n", "\b", "é", "温", "\U0001F321", "{", "]", ",", "u0041"];

    [Fact]
    public void Valid_json_parses_as_system_text_json_parses_it()
    {
        var random = new Random(1);
        for (var i = 0; i < 3000; i++)
        {
            var text = JsonSerializer.SerializeToUtf8Bytes(Generate(random, depth: 0), Styles[i % 2]);
            using var expected = JsonDocument.Parse(text);
            AssertSame(expected.RootElement, new JsonParser(text, new(), []).ReadAll());
        }
    }

    [Fact]
    public void Short_decimals_round_exactly_as_the_runtime_rounds_them()
    {
        var random = new Random(2);
        for (var i = 0; i < 200_000; i++)
        {
            var digits = random.GetString("0123456789", random.Next(1, 19));
            var written = (i % 2 == 0 ? "-" : "") + digits.Insert(random.Next(1, digits.Length + 1), i % 5 == 0 ? "" : ".");
            var number = new JsonParser(Encoding.ASCII.GetBytes($"[{written}]"), new(), []).ReadAll()!.First!.Number!.Value;
            Assert.Equal(
                BitConverter.DoubleToInt64Bits(double.Parse(written, CultureInfo.InvariantCulture)),
                BitConverter.DoubleToInt64Bits(number));
        }
    }

    private static object? Generate(Random random, int depth)
    {
        string Text() => $"x{string.Concat(random.GetItems(Letters, random.Next(6)))}x";
        return random.Next(depth < 4 ? 7 : 5) switch
        {
            0 => null,
            1 => random.Next(2) == 0,
            2 => random.NextInt64() >> random.Next(64),
            3 => Math.ScaleB(random.NextDouble() - 0.5, random.Next(-80, 80)),
            4 => Text(),
            5 => Enumerable.Range(0, random.Next(5)).Select(_ => Generate(random, depth + 1)).ToArray(),
            _ => Enumerable.Range(0, random.Next(5)).ToDictionary(i => Text() + i, _ => Generate(random, depth + 1)),
        };
    }

    private static void AssertSame(JsonElement expected, JsonValue actual)
    {
        switch (expected.ValueKind)
        {
            case JsonValueKind.Object:
                Assert.Equal(
                    expected.EnumerateObject().Select(property => property.Name),
                    actual.Children.Select(child => child.Name.Text));
                Assert.All(actual.Children, child => AssertSame(expected.GetProperty(child.Name.Text), child));
                break;
            case JsonValueKind.Array:
                Assert.Equal(expected.GetArrayLength(), actual.Children.Count());
                Assert.All(actual.Children, (child, i) => AssertSame(expected[i], child));
                break;
            case JsonValueKind.String:
                Assert.Equal(expected.GetString(), actual.Text);
                break;
            case JsonValueKind.Number:
                Assert.Equal(expected.GetDouble(), actual.Number);
                break;
            default:
                Assert.Equal(expected.ValueKind == JsonValueKind.Null ? null : expected.GetBoolean() ? 1 : 0, actual.Number);
                break;
        }
    }
}
