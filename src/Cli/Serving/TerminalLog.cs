using IdkS.Cli.Scoring;
using IdkS.Service.Monitoring;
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
            textWriter.WriteLine($"{DateTime.Now:HH:mm:ss} {MessageOf(logEntry)} {cause}".TrimEnd());
        }

        /// <summary>An episode's own message spells out every property, for queries. A person needs only the sentence.</summary>
        private static string MessageOf<TState>(in LogEntry<TState> entry)
        {
            var change = entry.EventId.Name switch
            {
                nameof(LogEvents.EpisodeStarted) => "started an episode at",
                nameof(LogEvents.EpisodeEscalated) => "took its episode to",
                _ => null,
            };
            if (change is null || entry.State is not IEnumerable<KeyValuePair<string, object>> state)
            {
                return entry.Formatter(entry.State, null);
            }

            var properties = state.ToDictionary();
            return EpisodeLine.Of($"Stream {properties["Stream"]} {change}", (double)properties["Severity"], $"{properties["Sentence"]}");
        }

        // GetBaseException would stop at the storage client's list of its retries.
        private static Exception? RootOf(Exception? error) => error?.InnerException is { } inner ? RootOf(inner) : error;
    }
}
