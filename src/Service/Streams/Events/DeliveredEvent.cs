using IdkS.Telemetry;

namespace IdkS.Service.Streams.Events;

internal sealed record DeliveredEvent(EventPosition Position, TelemetryEvent Event);
