using IdkS.Telemetry;

namespace IdkS.Service.Streams;

/// <summary>One stream's part of an event: its readings, each with its place among all the readings of the event.</summary>
internal sealed record StreamEvent(DeliveredEvent Delivered, IReadOnlyList<(int Index, Reading Reading)> Readings);
