using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Logging.Console;

namespace IdkS.Cli.Serving;

/// <summary>Writes each of the server's log events as one line on standard error.</summary>
internal static class TerminalLog
{
    public static void AddTerminalLog(this ILoggingBuilder logging, LogLevel least) => logging
        .SetMinimumLevel(least)
        // A failed start is thrown too, and reported in the tool's own words.
        .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None)
        .AddConsoleFormatter<OneLine, ConsoleFormatterOptions>()
        .AddConsole(console => (console.FormatterName, console.LogToStandardErrorThreshold) = (nameof(OneLine), LogLevel.Trace));

    private sealed class OneLine() : ConsoleFormatter(nameof(OneLine))
    {
        public override void Write<TState>(in LogEntry<TState> logEntry, IExternalScopeProvider? scopeProvider, TextWriter textWriter)
        {
            // The service logs only failures that it expects. One that the framework caught is a bug, and needs its stack trace.
            var cause = logEntry.Category.StartsWith("IdkS", StringComparison.Ordinal)
                ? RootOf(logEntry.Exception)?.Message.Split('\n')[0]
                : logEntry.Exception?.ToString();
            textWriter.WriteLine($"{DateTime.Now:HH:mm:ss} {logEntry.Formatter(logEntry.State, null)} {cause}".TrimEnd());
        }

        // GetBaseException would stop at the storage client's list of its retries.
        private static Exception? RootOf(Exception? error) => error?.InnerException is { } inner ? RootOf(inner) : error;
    }
}
