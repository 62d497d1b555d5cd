using CliWrap;
using CliWrap.Buffered;

namespace IdkS.Tests.Support;

/// <summary>Runs the built <c>idks</c> tool as a process of its own.</summary>
internal static class IdksProcess
{
    /// <summary>The tool with these arguments, ready for input, variables or pipes. No exit code throws.</summary>
    public static Command Command(params string[] arguments) => CliWrap.Cli.Wrap("dotnet")
        .WithArguments([Path.Combine(AppContext.BaseDirectory, "idks.dll"), .. arguments])
        .WithValidation(CommandResultValidation.None);

    public static Task<BufferedCommandResult> RunAsync(params string[] arguments) => RunAsync(Command(arguments));

    /// <summary>Runs to the end, and kills a tool that hangs.</summary>
    public static async Task<BufferedCommandResult> RunAsync(Command command)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(5));
        return await command.ExecuteBufferedAsync(System.Text.Encoding.UTF8, patience.Token);
    }
}
