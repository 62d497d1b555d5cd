using IdkS.Telemetry;

namespace IdkS.Service.Ingestion;

internal sealed record DeliveredEvent(EventPosition Position, TelemetryEvent Event);
