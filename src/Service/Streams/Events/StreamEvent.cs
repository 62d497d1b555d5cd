using IdkS.Telemetry;

namespace IdkS.Service.Streams.Events;

/// <summary>One stream's part of an event: its readings, each with its place among all the readings of the event.</summary>
/// <param name="Readings">Empty if the event has some for this stream only under former names.</param>
internal sealed record StreamEvent(DeliveredEvent Delivered, IReadOnlyList<(int Index, Reading Reading)> Readings);
