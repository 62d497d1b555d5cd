using System.Text.Json;
using System.Text.Json.Serialization;
using Azure.Data.Tables;
using IdkS.Service.Fleets;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.Silences;
using IdkS.Service.Streams.State;

namespace IdkS.Service.Storage.Formats;

/// <summary>The JSON in states and rows. Its property names are a stored format: a rename needs a new version.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    UseStringEnumConverter = true,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(Ledger))]
[JsonSerializable(typeof(FleetLedger))]
[JsonSerializable(typeof(Message))]
[JsonSerializable(typeof(PendingAnswer))]
[JsonSerializable(typeof(Published))]
[JsonSerializable(typeof(StreamSummary))]
[JsonSerializable(typeof(Pulse))]
[JsonSerializable(typeof(BackfillProgress))]
[JsonSerializable(typeof(PartitionReport))]
[JsonSerializable(typeof(Watermark?))]
[JsonSerializable(typeof(TimerRun))]
[JsonSerializable(typeof(Delivery))]
[JsonSerializable(typeof(Probe))]
[JsonSerializable(typeof(Post))]
[JsonSerializable(typeof(Post.Content))]
internal sealed partial class StoredJson : JsonSerializerContext
{
    /// <summary>The column that holds a row's record.</summary>
    public const string Column = "Json";

    public const string VersionColumn = "Version";

    public static TableEntity NewRow(string partition, string key, int version = 1) => new(partition, key) { [VersionColumn] = version };

    public static TableEntity RowOf<T>(string partition, string key, T record, int version = 1) =>
        new(NewRow(partition, key, version)) { [Column] = Write(record) };

    public static T Read<T>(ReadOnlySpan<byte> json) =>
        (T?)JsonSerializer.Deserialize(json, typeof(T), Default) ?? throw new JsonException($"Found null in place of a {typeof(T).Name}.");

    public static T Read<T>(TableEntity row) => Read<T>(BinaryData.FromString(row.GetString(Column)));

    /// <summary>For a record that its next write replaces, so that damage to it must stop nothing.</summary>
    public static T? ReadOrDefault<T>(string? json)
    {
        try
        {
            return json is null ? default : Read<T>(BinaryData.FromString(json));
        }
        catch (JsonException)
        {
            return default;
        }
    }

    /// <summary>The result is ASCII, so its length is its size.</summary>
    public static string Write<T>(T record) => JsonSerializer.Serialize(record, typeof(T), Default);

    public static byte[] WriteBytes<T>(T record) => JsonSerializer.SerializeToUtf8Bytes(record, typeof(T), Default);
}
