using System.CommandLine;
using IdkS.Cli;
using IdkS.Cli.Demo;
using IdkS.Cli.Scoring;
using IdkS.Cli.Sending;
using IdkS.Cli.Serving;

var root = new RootCommand("Anomaly detection for IoT telemetry, with no labels and no tuning.")
{
    ScoreCommand.Create(),
    ServeCommand.Create(),
    DemoCommand.Create(),
    SendCommand.Create(),
};

var invocation = new InvocationConfiguration
{
    EnableDefaultExceptionHandler = false,

    // After Ctrl+C or SIGTERM, 'serve' finishes its requests and the emulator saves its data.
    ProcessTerminationTimeout = TimeSpan.FromSeconds(45),
};

var parsed = root.Parse(args);
try
{
    var exitCode = await parsed.InvokeAsync(invocation);
    return parsed.Errors.Count > 0 ? 2 : exitCode;
}
catch (CommandException error)
{
    Console.Error.WriteLine($"idks: {error.Message}");
    return 1;
}
catch (OperationCanceledException)
{
    Console.Error.WriteLine("idks: Interrupted.");
    return 1;
}
