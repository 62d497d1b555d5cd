using IdkS.Telemetry;

namespace IdkS.Service.Streams;

internal sealed record DeliveredEvent(EventPosition Position, TelemetryEvent Event);
