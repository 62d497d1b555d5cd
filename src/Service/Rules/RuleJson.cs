using System.IO.Hashing;
using System.Text.Json;
using System.Text.Json.Serialization;
using IdkS.Telemetry;

namespace IdkS.Service.Rules;

/// <summary>Rules as JSON, which is the same in the API, in storage and in a file for <c>idks score</c>.</summary>
internal static class RuleJson
{
    public const int NameLength = 128;

    public const int GroupLength = 128;

    private static readonly JsonSerializerOptions Options = new(JsonSerializerOptions.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    public static byte[] Write(Rule rule) => JsonSerializer.SerializeToUtf8Bytes(rule, Options);

    public static byte[] Write(IEnumerable<Rule> rules) => JsonSerializer.SerializeToUtf8Bytes(new Page(rules), Options);

    /// <summary>The rule under a name, with the tag of its content.</summary>
    public static Rule Named(Rule rule, string name) =>
        rule with { Name = name, Etag = $"\"{XxHash3.HashToUInt64(Write(rule with { Name = name, Etag = null })):x16}\"" };

    /// <summary>Takes the API's list, or its items alone.</summary>
    public static List<Rule> ReadList(JsonFields json) => (json.IsList ? json : json.Required("items")).List(Read);

    public static Rule Read(JsonFields json)
    {
        var rule = json.Finish(new Rule
        {
            Name = json["name"]?.Text(1, NameLength),
            Etag = json["etag"]?.Text(1, NameLength),
            Stream = json["stream"]?.Text(1, Limits.IdLength),
            Prefix = json["prefix"]?.Text(0, Limits.IdLength),
            From = json["from"]?.Time(),
            Until = json["until"]?.Time(),
            Every = json["every"] is { } every ? Recurrence.Read(every) : null,
            Group = json["group"]?.Text(0, GroupLength),
            Notify = json["notify"]?.Text(0, NameLength),
            Mute = json["mute"]?.Flag(),
            Learn = json["learn"]?.Flag(),
            Sensitivity = json["sensitivity"]?.Choice<Sensitivity>(),
            Ignore = json["ignore"]?.List(Feature),
            SilentAfterSeconds = json["silentAfterSeconds"]?.Number(least: 1),
            Limits = ByFeature(json["limits"], ReadLimit),
            MinimumDeviations = ByFeature(
                json["minimumDeviations"], (item, feature) => new Rule.MinimumDeviation(feature, item.Required("value").Number(least: 0))),
        });
        return rule is { Stream: not null, Prefix: not null } ? throw json.Bad("prefix", "cannot go with 'stream'")
            : rule.From >= rule.Until ? throw json.Bad("until", "must be later than 'from'")
            : rule;
    }

    private static string Feature(JsonFields json) => json.Text(1, Limits.NameLength);

    private static Rule.Limit ReadLimit(JsonFields json, string feature) =>
        json.Finish(new Rule.Limit(feature, json["min"]?.Number(), json["max"]?.Number())) switch
        {
            { Min: null, Max: null } => throw json.Bad("needs a 'min', a 'max' or both"),
            var limit => limit.Min > limit.Max ? throw json.Bad("min", "must not be above 'max'") : limit,
        };

    private static List<T>? ByFeature<T>(JsonFields? json, Func<JsonFields, string, T> read)
    {
        var seen = new HashSet<string>();
        return json?.List(item => Feature(item.Required("feature")) is var feature && seen.Add(feature)
            ? item.Finish(read(item, feature))
            : throw item.Bad("feature", "repeats an earlier one"));
    }

    private sealed record Page(IEnumerable<Rule> Items)
    {
        /// <summary>There is only one page, but it has the shape of every list.</summary>
        [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
        public string? Next { get; init; }
    }
}
