using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Formats;
using IdkS.Service.Streams.Events;

namespace IdkS.Service.Storage.Status;

/// <summary>The probes that have arrived, newest first.</summary>
internal sealed class ProbeStore(StorageLayout storage)
{
    private const string Partition = "probes";

    /// <summary>Enough for a few checks at once of a hub with 32 partitions.</summary>
    private const int MostListed = 200;

    public Task AddAsync(IEnumerable<Probe> probes, CancellationToken cancellation) => storage.Progress.UpsertAsync(
        probes.DistinctBy(probe => probe.Key).Select(probe => StoredJson.RowOf(Partition, probe.Key, probe)), cancellation);

    public async Task<IEnumerable<Probe>> ListAsync(DateTime since, CancellationToken cancellation) =>
        (await storage.Progress.QueryAsync(Partition, new(MostListed) { Since = since }, cancellation)).Items
            .Select(StoredJson.Read<Probe>);

    /// <returns>How many probes were deleted, and where the range goes on.</returns>
    public async Task<(int Count, string? Next)> DeleteAsync(RowRange range, CancellationToken cancellation)
    {
        var (rows, next) = await storage.Progress.QueryAsync(Partition, range, cancellation);
        await storage.Progress.DeleteAsync(Partition, rows.Select(row => row.RowKey), cancellation);
        return (rows.Count, next);
    }
}
