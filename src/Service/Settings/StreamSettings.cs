namespace IdkS.Service.Settings;

/// <summary>Detector settings for one stream, or for every stream whose id has a prefix.</summary>
internal sealed class StreamSettings : DetectorSettings
{
    public string? Id { get; init; }

    public string? Prefix { get; init; }

    public bool Covers(string stream) => Prefix is null ? stream == Id : stream.StartsWith(Prefix, StringComparison.Ordinal);
}
