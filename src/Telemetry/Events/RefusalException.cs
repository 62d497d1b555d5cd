namespace IdkS.Telemetry;

/// <summary>Ends the decoding of an event. The message is the reason that the user reads.</summary>
internal sealed class RefusalException(FormattableString reason) : Exception(FormattableString.Invariant(reason));
