using System.Globalization;
using System.Text.Json.Serialization;
using IdkS.Service.Streams.State;
using IdkS.Telemetry;

namespace IdkS.Service.Storage.Formats;

/// <summary>What the stream list shows. It rides in the snapshot's metadata and in the head, so it costs no write of its own.</summary>
/// <param name="Group">As stored, the one that its features give. Rules have the last word.</param>
internal sealed record StreamSummary(
    string Id,
    string Status,
    long Readings,
    int WarmUpReadings,
    DateTime? LastReceivedAt,
    DateTime? LastAnomalyAt,
    Mix? Mixed = null,
    bool Silent = false,
    string? Group = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] bool Retired = false)
{
    public static StreamSummary Of(StreamState state) => new(
        state.Stream,
        state.Detector.IsReady ? "ready" : "warming",
        state.Detector.Readings,
        state.Detector.WarmUpReadings,
        state.Ledger.LastReceivedAt,
        state.Ledger.LastAnomalyAt,
        state.Ledger.MixWatch?.Found,
        state.Ledger.IsSilent(),
        state.Detector.Observed > 0 ? state.Detector.FeatureSet.Group : null,
        state.Ledger.IsRetired);

    /// <returns>Null if something else has written the blob.</returns>
    public static StreamSummary? FromMetadata(IDictionary<string, string> metadata)
    {
        var fields = metadata.AsReadOnly();
        return fields.TryGetValue("id", out var id)
            && fields.TryGetValue("status", out var status)
            && long.TryParse(fields.GetValueOrDefault("readings"), CultureInfo.InvariantCulture, out var readings)
            && int.TryParse(fields.GetValueOrDefault("warmup"), CultureInfo.InvariantCulture, out var warmUp)
                ? new(Uri.UnescapeDataString(id), status, readings, warmUp, Time("received"), Time("anomaly"), Mixed(), Flag("silent"))
                {
                    Group = fields.TryGetValue("group", out var group) && group != "!" ? Uri.UnescapeDataString(group) : null,
                    Retired = Flag("retired"),
                }
                : null;

        DateTime? Time(string key) =>
            DateTime.TryParse(fields.GetValueOrDefault(key), CultureInfo.InvariantCulture, DateTimeStyles.RoundtripKind, out var time)
                ? time
                : null;

        bool Flag(string key) => fields.GetValueOrDefault(key) == "true";

        Mix? Mixed() =>
            fields.GetValueOrDefault("mixed")?.Split('=') is [var setting, var path] ? new(Uri.UnescapeDataString(path), setting) : null;
    }

    /// <returns>Null for a blob that no head continues.</returns>
    public static long? GenerationIn(IDictionary<string, string> metadata) =>
        metadata.TryGetValue("generation", out var text) && long.TryParse(text, CultureInfo.InvariantCulture, out var generation)
            ? generation
            : null;

    public Dictionary<string, string> ToMetadata(long generation) => new()
    {
        ["generation"] = generation.ToString(CultureInfo.InvariantCulture),
        ["id"] = Uri.EscapeDataString(Id),
        ["status"] = Status,
        ["readings"] = Readings.ToString(CultureInfo.InvariantCulture),
        ["warmup"] = WarmUpReadings.ToString(CultureInfo.InvariantCulture),
        ["received"] = LastReceivedAt?.ToString("O") ?? "never",
        ["anomaly"] = LastAnomalyAt?.ToString("O") ?? "never",
        ["mixed"] = Mixed is null ? "no" : $"{Mixed.Setting}={Uri.EscapeDataString(Mixed.Field)}",
        ["silent"] = Silent ? "true" : "false",
        ["group"] = Group is null ? "!" : Uri.EscapeDataString(Group),
        ["retired"] = Retired ? "true" : "false",
    };
}
