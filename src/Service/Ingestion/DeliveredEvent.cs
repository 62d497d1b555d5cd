using IdkS.Service.Telemetry;

namespace IdkS.Service.Ingestion;

internal sealed record DeliveredEvent(EventPosition Position, TelemetryEvent Event);
