using System.Collections.Concurrent;
using IdkS.Service.Groups;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.Silences;

namespace IdkS.Service.Ingestion;

/// <summary>How far a server with no hub has heard. Before it started, or was put to sleep, no device could reach it.</summary>
/// <remarks>Requests that name their partition bring their own times, and its clock runs on from the latest of those.</remarks>
internal sealed class LocalProgress(TimeProvider clock)
{
    /// <summary>The hub of the partitions that requests name.</summary>
    public const string NamedHub = "local";

    /// <summary>The watch runs more often than this, unless the machine has slept or storage has failed.</summary>
    private static readonly TimeSpan LongestBetweenChecks = TimeSpan.FromMinutes(2);

    /// <summary>No list of partitions exists here. So others may be about to follow a new one, and one that is idle may be gone.</summary>
    private static readonly TimeSpan Newness = TimeSpan.FromSeconds(2), LongestIdle = TimeSpan.FromMinutes(2);

    private readonly ConcurrentDictionary<string, Named> _named = new();
    private readonly long _startedAt = clock.GetTimestamp();
    private IngestProgress _own = new(clock.GetUtcNow().UtcDateTime, Outages.Before(clock.GetUtcNow().UtcDateTime));

    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    public void Arrived(EventPosition position) =>
        _named.TryAdd(position.Source, new(position.Partition, position.EnqueuedAt, clock.GetTimestamp(), null, clock.GetTimestamp()));

    public void Stored(EventPosition position)
    {
        Arrived(position);
        _named.AddOrUpdate(position.Source, _ => default, (_, known) => known with
        {
            Latest = known.Latest > position.EnqueuedAt ? known.Latest : position.EnqueuedAt,
            StoredAt = clock.GetTimestamp(),
        });
    }

    public Outages OutagesOf(string source) => _named.TryGetValue(source, out var named) ? Outages.Before(named.First) : OwnAt(Now).Outages;

    /// <summary>Runs one check. Only one may run at a time.</summary>
    /// <returns>Where the next must go on, as <see cref="SilenceWatch.CheckAsync"/> does.</returns>
    public async Task<string?> CheckAsync(SilenceWatch watch, string? cursor, CancellationToken cancellation)
    {
        var own = OwnAt(Now);
        var named = _named.ToDictionary(
            entry => entry.Key, entry => new IngestProgress(UntilOf(entry.Value), Outages.Before(entry.Value.First)));
        var next = await watch.CheckAsync(pulse => named.GetValueOrDefault(pulse.Source, own), cursor, cancellation);
        _own = own;
        return next;
    }

    public Fleet.Heard Listen()
    {
        var (now, isYoung) = (Now, clock.GetElapsedTime(_startedAt) < LongestIdle);
        var isSettling = _named.Values.Any(one => clock.GetElapsedTime(one.ArrivedAt) < (one.Latest is null ? LongestIdle : Newness));
        var named = _named.Values.ToDictionary(
            one => one.Partition,
            one => (Until: isSettling ? default : UntilOf(one), IsIdle: clock.GetElapsedTime(one.StoredAt) >= LongestIdle));

        // A partition that only an earlier run of the server has heard is waited for at first.
        (DateTime Until, bool IsIdle) Of(Place place) => place.Hub != NamedHub ? (now, false)
            : named.GetValueOrDefault(place.Partition, (default, !isYoung));
        return places => places.Distinct().Select(Of).ToList() is var all && all.Exists(one => !one.IsIdle)
            ? all.Where(one => !one.IsIdle).Min(one => one.Until)
            : all.Max(one => (DateTime?)one.Until) ?? now;
    }

    private IngestProgress OwnAt(DateTime now) =>
        _own is var own && now - own.Until > LongestBetweenChecks ? new(now, own.Outages.With(own.Until, now)) : own with { Until = now };

    private DateTime UntilOf(Named partition) => partition.Latest is { } latest
        ? new(Math.Min(DateTime.MaxValue.Ticks, latest.Ticks + clock.GetElapsedTime(partition.StoredAt).Ticks), DateTimeKind.Utc)
        : default;

    /// <param name="Latest">Null until its first request is stored.</param>
    private readonly record struct Named(string Partition, DateTime First, long ArrivedAt, DateTime? Latest, long StoredAt);
}
