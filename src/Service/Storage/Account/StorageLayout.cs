using IdkS.Service.Settings;

namespace IdkS.Service.Storage.Account;

/// <summary>Where everything is kept. Each place is created by the first write that finds it missing.</summary>
internal sealed class StorageLayout(StorageAccount account, ServiceSettings settings)
{
    /// <summary>
    /// Snapshots, the fleet's state, damaged states, what is too large for a row, the rules, and the report on partitions.
    /// </summary>
    public BlobContainer Blobs { get; } = new(account.Blobs.GetBlobContainerClient(settings.Storage.Prefix));

    public RowTable Heads { get; } = new(account.Tables.GetTableClient($"{settings.Storage.Prefix}heads"));

    /// <summary>The snapshots of cold streams once more, since a row is read for a twelfth of a blob's price.</summary>
    public RowTable Copies { get; } = new(account.Tables.GetTableClient($"{settings.Storage.Prefix}copies"));

    /// <summary>How far each partition, timer and receiver has got, and the probes that have arrived.</summary>
    public RowTable Progress { get; } = new(account.Tables.GetTableClient($"{settings.Storage.Prefix}progress"));

    /// <summary>Anomalies, in one partition per stream.</summary>
    public RowTable Anomalies { get; } = new(account.Tables.GetTableClient($"{settings.Storage.Prefix}anomalies"));

    /// <summary>The same anomalies in a <see cref="Spread"/>, so that "all streams" is a few ranges of keys and not a scan.</summary>
    public RowTable Recent { get; } = new(account.Tables.GetTableClient($"{settings.Storage.Prefix}recent"));

    /// <summary>Episodes, each in its stream's partition and in a <see cref="Spread"/>.</summary>
    public RowTable Episodes { get; } = new(account.Tables.GetTableClient($"{settings.Storage.Prefix}episodes"));

    public RowTable Incidents { get; } = new(account.Tables.GetTableClient($"{settings.Storage.Prefix}incidents"));

    /// <summary>What the fleet has yet to take: digests of readings, and news of episodes.</summary>
    public RowTable Inbox { get; } = new(account.Tables.GetTableClient($"{settings.Storage.Prefix}inbox"));

    public RowTable Rejects { get; } = new(account.Tables.GetTableClient($"{settings.Storage.Prefix}rejects"));

    /// <summary>What each receiver is still to be told: notices that wait, and posts that are not delivered yet.</summary>
    public RowTable Notices { get; } = new(account.Tables.GetTableClient($"{settings.Storage.Prefix}notices"));
}
