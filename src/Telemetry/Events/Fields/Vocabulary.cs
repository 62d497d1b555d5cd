using System.Text.RegularExpressions;

namespace IdkS.Telemetry.Fields;

/// <summary>
/// Tells ids, times and counters from measurements by their names, in events and in files alike. It goes by whole words,
/// in any case and with any separators, so <c>site_id</c> is an id while <c>humid</c> and <c>timeout</c> are measurements.
/// </summary>
internal static partial class Vocabulary
{
    /// <summary>The names that can give the stream or the time, best first.</summary>
    private static readonly Dictionary<string, Meaning> Claimants = Rank(
        (Role.Device, "deviceid connectiondeviceid devid iddevice deviceeui deveui deviceuuid devicename device streamid"),
        (Role.Device, "machineid assetid equipmentid meterid stationid nodeid sensorid idsensor"),
        (Role.Device, "thingname clientid serialnumber serialno imei macaddress"),
        (Role.DeviceOrMessage, "id"),
        (Role.MeasurementOrDevice, "stream machine asset meter station node hostname host mac sensor"),
        (Role.Time, "timestamp eventtime measuredat datetime time ts epoch unixtime sourcetimestamp createdat timecreated date receivedat"),
        (Role.MeasurementOrTime, "t dt sampletime readingtime measurementtime recordedat origin"));

    public static Meaning DeviceId { get; } = Claimants["deviceid"];

    public static Meaning Of(string name)
    {
        var words = Words(name);
        var key = string.Concat(words);
        var spaced = string.Join(' ', words);
        if (Claimants.TryGetValue(key, out var meaning) && spaced != "i d") // A motor's direct-axis current.
        {
            return meaning;
        }

        var withoutNotation = TimeNotation.Replace(spaced, "");
        if (Claimants.TryGetValue(Key(withoutNotation), out meaning) && meaning.Role is Role.Time or Role.MeasurementOrTime)
        {
            return meaning;
        }

        return new(
            Identifier.IsMatch(spaced) ? Role.Identifier
            : Counter.IsMatch(key) || IsRowWord(key) ? Role.Counter
            : key.Contains("timestamp", StringComparison.Ordinal) ? Role.Time
            : TimeWord.IsMatch(withoutNotation) ? Role.MeasurementOrTime
            : Role.Measurement);
    }

    /// <summary>The meaning of a nested field. Its claim is weaker than that of any field nearer the top.</summary>
    public static Meaning Of(FieldName parent, FieldName leaf)
    {
        var meaning = leaf.Meaning;
        if (parent.Meaning.Role is Role.Time or Role.Identifier)
        {
            return parent.Meaning; // Such as timestamp.seconds.
        }

        if (Claimants.TryGetValue(Key(parent.Text + leaf.Text), out var joined) && joined.Role == Role.Device)
        {
            return joined; // Such as device.id.
        }

        if (leaf.Key is "offset" or "partition" && Counter.IsMatch(parent.Key + leaf.Key))
        {
            return new(Role.Counter); // Such as log.offset.
        }

        var claims = meaning.Role == Role.Time || meaning == DeviceId;
        return IsRowWord(Key(leaf.Text)) ? default : meaning with { Claim = claims && meaning.Claim > 0 ? 1 : 0 };
    }

    /// <summary>The name in lower case without separators, under which its spellings are equal.</summary>
    public static string Key(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>Whether this is one of the places in a log, or a time, that version 0.1 took for a measurement.</summary>
    public static bool WasMeasurement(FieldName name) =>
        name.Key == "origin" || (name.Meaning.Role == Role.Counter && LogPlace.IsMatch(name.Key));

    /// <summary>These count messages only when they stand alone: <c>uv.index</c> measures.</summary>
    private static bool IsRowWord(string key) => key is "index" or "idx" or "row" or "record" or "counter";

    private static string[] Words(string name) => [.. Word.Matches(name).Select(word => word.Value.ToLowerInvariant())];

    private static Dictionary<string, Meaning> Rank(params (Role Role, string Names)[] groups) => groups
        .SelectMany(group => group.Names.Split(' '), (group, name) => (group.Role, Name: name))
        .Select((entry, place) => (entry.Name, new Meaning(entry.Role, Claim: 1000 - place)))
        .ToDictionary();

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{N}+|[\p{Lo}\p{Lm}\p{Lt}]+")]
    private static partial Regex Word { get; }

    [GeneratedRegex(@"^(utc|local|unix)(?= )|( (utc|gmt|local|iso|unix|epoch|s|secs?|seconds|ms|millis|milliseconds|us|ns))+$")]
    private static partial Regex TimeNotation { get; }

    [GeneratedRegex(@"(^| )(ids?|uuid|guid|eui|imei|imsi|iccid|serial|serial (number|no)|version|crc|checksum"
        + @"|(message|msg|event|packet|site|user|session|batch|tenant|gateway|product|customer|location|record|row)id)$"
        + @"|^(fw|firmware|f ?port)$")]
    private static partial Regex Identifier { get; }

    [GeneratedRegex(@"^((msg|message|seq|sequence|frame|packet|pkt|sample|record|row|event|uplink)"
        + @"(no|nr|num|number|counter|index|idx|seq|sequence)"
        + @"|(msg|message|seq|sequence|frame|uplink|f)(count|cnt)|seq|sequence|millis|micros"
        + @"|lsn|(log|binlog|kafka|partition)(offset|pos|position)|kafkapartition|leaderepoch|serialized(key|value)size"
        + @"|fcnt(up|dn|down))$")]
    private static partial Regex Counter { get; }

    [GeneratedRegex("(lsn|offset|pos|position|partition|epoch|size|up|dn|down)$")]
    private static partial Regex LogPlace { get; }

    [GeneratedRegex(@"(time|\b(date|at|ts|epoch|seen|created|updated|modified|elapsed))$")]
    private static partial Regex TimeWord { get; }
}
