using IdkS.Service.Ingestion;
using Microsoft.AspNetCore.Http;

namespace IdkS.Service.Api;

internal sealed class PartitionsHandler(PartitionWatch watch)
{
    public async Task<IResult> ListAsync(HttpRequest _, CancellationToken cancellation)
    {
        var report = await watch.FindReportAsync(cancellation);
        var items = (report?.Partitions ?? []).Select(partition => new
        {
            partition.Id,
            Stalled = partition.IsStalled,
            LastSequence = partition.Last?.Sequence,
            LastEnqueuedAt = partition.Last?.EnqueuedAt,
            StoredSequence = partition.Reached?.Sequence,
            Waiting = partition.CountWaiting(),
            WaitingSince = partition.Awaited?.EnqueuedAt,
        });
        return ApiJson.Ok(new { report?.CheckedAt, Items = items });
    }
}
