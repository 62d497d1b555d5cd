namespace IdkS.Tests.Support.Hosting;

/// <summary>An event as a hub holds it.</summary>
internal sealed record HubEvent(byte[] Body, long Sequence, DateTime EnqueuedAt)
{
    public string? PartitionKey { get; init; }

    public Dictionary<string, object?> Properties { get; init; } = [];

    public Dictionary<string, object?> SystemProperties { get; init; } = [];
}
