using System.Collections.Concurrent;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.Silences;

namespace IdkS.Service.Ingestion;

/// <summary>How far a server with no hub has heard. Before it started, or was put to sleep, no device could reach it.</summary>
/// <remarks>Requests that name their partition bring their own times, and its clock runs on from the latest of those.</remarks>
internal sealed class LocalHearing(TimeProvider clock)
{
    /// <summary>The watch runs more often than this, unless the machine has slept or storage has failed.</summary>
    private static readonly TimeSpan LongestBetweenChecks = TimeSpan.FromMinutes(2);

    private readonly ConcurrentDictionary<string, (DateTime First, DateTime Latest, long StoredAt)> _named = new();
    private Hearing _own = new(clock.GetUtcNow().UtcDateTime, Outages.Before(clock.GetUtcNow().UtcDateTime));

    public void Stored(EventPosition position) => _named.AddOrUpdate(
        position.Source,
        _ => (position.EnqueuedAt, position.EnqueuedAt, clock.GetTimestamp()),
        (_, known) => (known.First, known.Latest > position.EnqueuedAt ? known.Latest : position.EnqueuedAt, clock.GetTimestamp()));

    /// <summary>Runs one check. Only one may run at a time.</summary>
    /// <returns>Where the next must go on, as <see cref="SilenceWatch.CheckAsync"/> does.</returns>
    public async Task<string?> CheckAsync(SilenceWatch watch, string? cursor, CancellationToken cancellation)
    {
        var now = clock.GetUtcNow().UtcDateTime;
        var own = new Hearing(now, now - _own.Until > LongestBetweenChecks ? _own.Outages.With(_own.Until, now) : _own.Outages);
        var named = _named.ToDictionary(entry => entry.Key, entry => HearingOf(entry.Value));
        var next = await watch.CheckAsync(pulse => named.GetValueOrDefault(pulse.Source, own), cursor, cancellation);
        _own = own;
        return next;
    }

    private Hearing HearingOf((DateTime First, DateTime Latest, long StoredAt) partition)
    {
        var ticks = Math.Min(DateTime.MaxValue.Ticks, partition.Latest.Ticks + clock.GetElapsedTime(partition.StoredAt).Ticks);
        return new(new(ticks, DateTimeKind.Utc), Outages.Before(partition.First));
    }
}
