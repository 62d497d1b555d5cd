using Spectre.Console;

namespace IdkS.Cli.Files;

/// <summary>Shows on standard error, when that is a terminal, how far a file has been read.</summary>
internal static class ProgressBar
{
    public static async Task ShowAsync(string title, ReadingFile file, Func<Task> work)
    {
        if (Console.IsErrorRedirected)
        {
            await work();
            return;
        }

        var terminal = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes });
        await terminal.Progress().AutoClear(true).StartAsync(async bars =>
        {
            var bar = bars.AddTask(Markup.Escape(title), maxValue: 1).IsIndeterminate(file.Progress is null);
            var working = Task.Run(work);
            while (await Task.WhenAny(working, Task.Delay(100)) != working)
            {
                bar.Value = file.Progress ?? 0;
            }

            await working;
        });
    }
}
