namespace IdkS.Time;

/// <summary>When a reading came, as far as an episode cares.</summary>
/// <param name="ReceivedAt">Null if that is unknown.</param>
/// <param name="Seconds">The time that has passed since the stream's reading before.</param>
internal readonly record struct Arrival(DateTime? ReceivedAt, double Seconds);
