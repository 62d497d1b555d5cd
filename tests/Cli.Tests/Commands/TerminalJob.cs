using System.Diagnostics;
using IdkS.Tests.Support;

namespace IdkS.Cli.Tests.Commands;

/// <summary>The tool in a process group of its own, as a terminal runs it, so that one signal reaches its children too.</summary>
internal sealed class TerminalJob : IAsyncDisposable
{
    // .NET cannot start a process group, nor undo the ignored SIGINT that a background job inherits. Node does both.
    private const string Terminal = """
        const [program, ...args] = process.argv.slice(1);
        const job = require("child_process").spawn(program, args, { detached: true, stdio: ["ignore", "inherit", "inherit"] });
        job.on("exit", code => process.exit(code ?? 128));
        require("readline").createInterface(process.stdin)
          .on("line", signal => process.kill(signal === "SIGINT" ? -job.pid : job.pid, signal))
          .on("close", () => job.kill("SIGKILL"));
        """;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(4);

    private readonly Process _terminal;
    private readonly Task<string> _errors;

    public TerminalJob(params string[] arguments)
    {
        var tool = IdksProcess.Command(arguments);
        var start = new ProcessStartInfo("node", $"-e \"eval(process.env.TERMINAL)\" -- {tool.TargetFilePath} {tool.Arguments}")
        {
            Environment = { ["TERMINAL"] = Terminal },
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        _terminal = Process.Start(start)!;
        _errors = _terminal.StandardError.ReadToEndAsync();
    }

    public async Task<string> ReadLineAsync() =>
        await _terminal.StandardOutput.ReadLineAsync().WaitAsync(Patience)
            ?? throw new InvalidOperationException($"The tool ended. {await _errors}");

    /// <param name="signal">SIGINT goes to the whole group, as Ctrl+C does. Any other goes to the tool alone.</param>
    public async Task<(int ExitCode, string Errors)> SignalAsync(string signal)
    {
        await _terminal.StandardInput.WriteLineAsync(signal);
        await _terminal.WaitForExitAsync().WaitAsync(Patience);
        return (_terminal.ExitCode, await _errors);
    }

    public async ValueTask DisposeAsync()
    {
        _terminal.StandardInput.Close();
        await _terminal.WaitForExitAsync();
        _terminal.Dispose();
    }
}
