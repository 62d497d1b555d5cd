using Azure.Data.Tables;
using Azure.Storage.Blobs.Models;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Formats;
using IdkS.Service.Streams.Silences;

namespace IdkS.Service.Storage.States;

/// <summary>Lists streams. Every stream has a blob, in every format, and its head brings the blob's summary up to date.</summary>
internal sealed class StreamDirectory(StorageLayout storage)
{
    private static readonly string[] Columns = [nameof(TableEntity.PartitionKey), Head.GenerationColumn, Head.SummaryColumn];

    public async Task<Slice<StreamSummary>> ListAsync(string prefix, string? marker, int limit, CancellationToken cancellation)
    {
        var (streams, calls) = (new List<StreamSummary>(), 0);
        do
        {
            (var blobs, marker) = await storage.Blobs.ListAsync(BlobNames.StatePrefix(prefix), marker, limit - streams.Count, cancellation);
            var heads = await HeadsOfAsync(blobs, cancellation);
            streams.AddRange(blobs
                .Select(blob => Latest(blob.Metadata, heads.GetValueOrDefault(BlobNames.NameIn(blob.Name))))
                .OfType<StreamSummary>()
                .Where(stream => !stream.Retired && stream.Id.StartsWith(prefix, StringComparison.Ordinal)));
        }
        while (marker is not null && streams.Count < limit && ++calls < StorageCalls.MostPerSlice);

        return new(streams, marker);
    }

    public async Task<Slice<Pulse>> ListPulsesAsync(string? cursor, CancellationToken cancellation)
    {
        var (heads, next) = await storage.Heads.ReadPageAsync(filter: null, [Head.PulseColumn], RowTable.PageSize, cursor, cancellation);
        return new([.. heads.Select(head => StoredJson.ReadOrDefault<Pulse>(head[Head.PulseColumn] as string)).OfType<Pulse>()], next);
    }

    private static StreamSummary? Latest(IDictionary<string, string> metadata, TableEntity? head)
    {
        var isCurrent = head?[Head.GenerationColumn] as long? >= StreamSummary.GenerationIn(metadata);
        return StoredJson.ReadOrDefault<StreamSummary>(isCurrent ? head![Head.SummaryColumn] as string : null)
            ?? StreamSummary.FromMetadata(metadata);
    }

    private async Task<Dictionary<string, TableEntity>> HeadsOfAsync(IReadOnlyList<BlobItem> blobs, CancellationToken cancellation)
    {
        if (blobs.Select(blob => BlobNames.NameIn(blob.Name)).Order(StringComparer.Ordinal).ToList() is not [var first, ..] names)
        {
            return [];
        }

        var range = TableClient.CreateQueryFilter($"PartitionKey ge {first} and PartitionKey le {names[^1]}");
        var heads = await storage.Heads.ReadAllAsync(range, Columns, cancellation);
        return heads.DistinctBy(head => head.PartitionKey).ToDictionary(head => head.PartitionKey);
    }
}
