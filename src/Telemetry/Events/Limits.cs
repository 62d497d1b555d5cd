namespace IdkS.Telemetry;

/// <summary>What one event may hold. Together these bound the time and memory that decoding takes.</summary>
internal static class Limits
{
    /// <summary>The largest event that Event Hubs carries on its Standard and Premium tiers.</summary>
    public const int EventBytes = 1024 * 1024;

    /// <summary>All that an event unpacks to, through every layer of compression and double encoding.</summary>
    public const int InflatedBytes = 8 * 1024 * 1024;

    public const int Nesting = 32;

    /// <summary>Objects, arrays, numbers and texts, whether or not they become features.</summary>
    public const int ValuesPerEvent = 500_000;

    public const int ReadingsPerEvent = 20_000;

    public const int Features = Detector.MaxFeatures;

    /// <summary>A stream's id, in UTF-16 characters.</summary>
    public const int IdLength = 256;

    /// <summary>A feature's whole name, in UTF-16 characters.</summary>
    public const int NameLength = 256;
}
