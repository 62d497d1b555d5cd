using System.Collections.Concurrent;
using IdkS.Service.Ingestion;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.State;
using IdkS.Telemetry;
using Microsoft.AspNetCore.Http;

namespace IdkS.Service.Api;

/// <summary>Stands in for Event Hubs on the local server: one request is one batch.</summary>
internal sealed class EventsHandler(Ingestor ingestor, LocalProgress progress, TimeProvider clock)
{
    /// <summary>
    /// The next position in each partition that is made up for requests that name none. A request has one to itself, and no
    /// other process knows it: on a shared one, a request that was overtaken would look like a redelivery.
    /// </summary>
    private readonly ConcurrentStack<(string Hub, long Sequence)> _idlePartitions = new();

    public async Task<IResult> PostAsync(HttpRequest request, CancellationToken cancellation)
    {
        var named = PositionIn(request.Query);
        var sent = await EventsInAsync(request, cancellation);
        if (named is { } first)
        {
            progress.Arrived(first);
            var answer = await IngestAsync(first, sent, cancellation);
            progress.Stored(first);
            return answer;
        }

        var (hub, sequence) = _idlePartitions.TryPop(out var idle) ? idle : ($"local/{Guid.NewGuid()}", 0);
        try
        {
            return await IngestAsync(new EventPosition(hub, "0", sequence, clock.GetUtcNow().UtcDateTime), sent, cancellation);
        }
        finally
        {
            _idlePartitions.Push((hub, sequence + sent.Count));
        }
    }

    private static async Task<List<TelemetryEvent>> EventsInAsync(HttpRequest request, CancellationToken cancellation)
    {
        var properties = new Dictionary<string, string>();
        if (request.Query.Text("history", Lesson.LongestRun) is { } run)
        {
            properties[Lesson.Property] = run;
        }

        var bodies = await PostedEvents.ReadAsync(request, cancellation);
        return bodies.ConvertAll(body => new TelemetryEvent(body) { Properties = properties });
    }

    private static EventPosition? PositionIn(IQueryCollection query) =>
        (query.Text("partition", 64), query.Number("sequence", 0, long.MaxValue - PostedEvents.MostEvents), query.Time("enqueuedAt")) switch
        {
            (null, null, null) => null,
            ({ } partition, { } sequence, { } enqueuedAt) => new EventPosition(LocalProgress.NamedHub, partition, sequence, enqueuedAt),
            (null, _, _) => throw Missing("partition"),
            (_, null, _) => throw Missing("sequence"),
            _ => throw Missing("enqueuedAt"),
        };

    private static BadHttpRequestException Missing(string name) =>
        Query.Bad(name, "is missing: give partition, sequence and enqueuedAt together, or none of them");

    private async Task<IResult> IngestAsync(EventPosition first, List<TelemetryEvent> sent, CancellationToken cancellation)
    {
        var events = sent.Select((each, i) => new DeliveredEvent(first with { Sequence = first.Sequence + i }, each));
        return ApiJson.Ok(await ingestor.IngestAsync([.. events], fromHub: false, cancellation));
    }
}
