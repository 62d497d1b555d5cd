using IdkS.Service.Streams.Findings;
using IdkS.Time;

namespace IdkS.Service.Streams.Episodes;

/// <summary>A reading, or a check for silence, at which episodes can begin, grow and end.</summary>
/// <param name="Readings">How many the stream has had.</param>
/// <param name="Time">The device's, or else when it was received.</param>
/// <param name="Describe">Gives an anomaly at this occasion its id and its place, as the first of an episode.</param>
internal sealed record Occasion(long Readings, Arrival Arrival, DateTime Time, bool IsMuted, Func<Anomaly, Outbox.Finding> Describe);
