using System.CommandLine;
using System.CommandLine.Invocation;
using IdkS.Cli;
using IdkS.Cli.Commands;
using IdkS.Telemetry.Files;

var root = new RootCommand("Anomaly detection for IoT telemetry, with no labels and no tuning.")
{
    ScoreCommand.Create(),
    ServeCommand.Create(),
    DemoCommand.Create(),
    SendCommand.Create(),
    CheckCommand.Create(),
};

var invocation = new InvocationConfiguration
{
    EnableDefaultExceptionHandler = false,

    // After Ctrl+C or SIGTERM, 'serve' finishes its requests and the emulator saves its data.
    ProcessTerminationTimeout = TimeSpan.FromSeconds(45),
};

// By default "@timestamp", a common column name, would be read as a file of arguments.
var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (parsed.Action is ParseErrorAction)
{
    // The help that follows the error is no result.
    invocation.Output = Console.Error;
    await parsed.InvokeAsync(invocation);
    return 2;
}

try
{
    return await parsed.InvokeAsync(invocation);
}
catch (Exception error) when (error is CommandException or BadFileException)
{
    Console.Error.WriteLine($"idks: {error.Message}");
    return 1;
}
catch (OperationCanceledException)
{
    Console.Error.WriteLine("idks: Interrupted.");
    return 1;
}
