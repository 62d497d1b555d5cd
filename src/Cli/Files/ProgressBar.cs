using IdkS.Telemetry.Files;
using Spectre.Console;

namespace IdkS.Cli.Files;

/// <summary>Shows on standard error, when that is a terminal, how far a file has been read.</summary>
internal static class ProgressBar
{
    public static async Task ShowAsync(string title, ReadingFile file, Func<Task> work)
    {
        var terminal = Console.IsErrorRedirected
            ? null
            : AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes });
        if (terminal?.Profile.Capabilities.Ansi != true)
        {
            await work();
            return;
        }

        // The file's notes wait, or the bar would be drawn over them. And Ctrl+C must not leave the cursor hidden.
        var (log, held) = (file.Log, file.Log = new StringWriter());
        void ShowCursor(object? sender, ConsoleCancelEventArgs key) => terminal.Cursor.Show();
        Console.CancelKeyPress += ShowCursor;
        try
        {
            await terminal.Progress().AutoClear(true)
                .StartAsync(bars => FollowAsync(bars.AddTask(title, maxValue: 1), file, Task.Run(work)));
        }
        finally
        {
            Console.CancelKeyPress -= ShowCursor;
            (file.Log = log).Write(held.ToString());
        }
    }

    private static async Task FollowAsync(ProgressTask bar, ReadingFile file, Task working)
    {
        bar.IsIndeterminate = file.Progress is null;
        while (await Task.WhenAny(working, Task.Delay(100)) != working)
        {
            bar.Value = file.Progress ?? 0;
        }

        await working;
    }
}
