using Azure;

namespace IdkS.Service.Streams.State;

/// <summary>What a stream in memory knows of its two stored parts.</summary>
internal sealed class StoredParts
{
    /// <summary>The ETag of the blob that a snapshot replaces; null if there is none.</summary>
    public ETag? Snapshot { get; set; }

    /// <summary>The ETag of the row that a head replaces; null if there is none.</summary>
    public ETag? Head { get; set; }

    /// <summary>The stored head takes no more readings, so the next commit is a snapshot.</summary>
    public bool IsSealed { get; set; }

    /// <summary>The snapshot is also in a row, which is cheaper to read.</summary>
    public bool HasCopy { get; set; }

    /// <summary>The state has been taken from the cache since it was loaded.</summary>
    public bool IsWarm { get; set; }

    /// <summary>When the stream had last been heard, as it was loaded.</summary>
    public DateTime? HeardBefore { get; init; }

    /// <summary>The stored head is missing, damaged, or from before the snapshot.</summary>
    public bool IsHeadStale { get; init; }

    /// <summary>When the outbox that was loaded had been committed.</summary>
    public DateTime OutboxSavedAt { get; init; }

    public bool Exist => Snapshot is not null || Head is not null;
}
