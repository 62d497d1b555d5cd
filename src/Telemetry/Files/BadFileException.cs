namespace IdkS.Telemetry.Files;

/// <summary>A file cannot be read as telemetry. The message says where and why, and is fit to show to a user.</summary>
internal sealed class BadFileException(string message, Exception? cause = null) : Exception(message, cause);
