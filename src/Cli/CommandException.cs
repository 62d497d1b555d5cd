namespace IdkS.Cli;

/// <summary>Bad input or an expected failure. The tool prints the message, with no stack trace, and exits with 1.</summary>
internal sealed class CommandException(string message, Exception? cause = null) : Exception(message, cause);
