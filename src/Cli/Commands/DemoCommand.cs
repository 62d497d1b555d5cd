using System.CommandLine;
using System.Globalization;
using IdkS.Cli.Demo;
using IdkS.Cli.Files;
using IdkS.Cli.Scoring;
using IdkS.Cli.Sending;
using IdkS.Cli.Serving;
using Microsoft.Extensions.Logging;

namespace IdkS.Cli.Commands;

/// <summary>The local server, on storage that lives in memory, fed and read over HTTP as any client would.</summary>
internal sealed class DemoCommand
{
    private readonly Option<string[]> _file = new("--file")
    {
        HelpName = "FILE",
        Description = "Feed these files or folders in place of the plant.",
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<bool> _exit = new("--exit") { Description = "Stop after printing what the API returned." };
    private readonly Option<int> _port = new("--port") { HelpName = "N", Description = "The port on 127.0.0.1. Default a free one." };
    private readonly Command _command;
    private readonly FileFlags _fileFlags;
    private readonly DetectorFlags _detectorFlags;

    private DemoCommand()
    {
        _port.RequirePort();
        _command = new("demo", "Run the service and feed it a simulated plant, or a file. Nothing is kept.") { _file, _exit, _port };
        _fileFlags = new FileFlags(_command);
        var fileOptions = _command.Options.Except([_file, _exit, _port]).ToList();
        _command.Validators.Add(given =>
        {
            if (given.GetResult(_file) is null && fileOptions.Find(option => given.GetResult(option) is { Implicit: false }) is { } stray)
            {
                given.AddError($"{stray.Name} goes with --file.");
            }
        });
        _detectorFlags = new DetectorFlags(_command);
        _command.SetAction(RunAsync);
    }

    public static Command Create() => new DemoCommand()._command;

    private static Dictionary<string, string?> AsSettings(DetectorOptions options) => new Dictionary<string, object?>
    {
        [nameof(options.Window)] = options.Window,
        [nameof(options.Step)] = options.Step,
        [nameof(options.SampleSize)] = options.SampleSize,
        [nameof(options.Partitionings)] = options.Partitionings,
        [nameof(options.Seed)] = options.Seed,
        [nameof(options.Scaling)] = options.Scaling,
        [nameof(options.Sensitivity)] = options.Sensitivity,
        [nameof(options.Shingle)] = options.Shingle,
    }.Concat(options.FeatureTypes.SelectMany((typed, index) => new Dictionary<string, object?>
    {
        [$"{nameof(options.FeatureTypes)}:{index}:Feature"] = typed.Key,
        [$"{nameof(options.FeatureTypes)}:{index}:Type"] = typed.Value,
    })).ToDictionary(
        setting => $"IdkS:Detector:{setting.Key}",
        setting => setting.Value is null ? null : Convert.ToString(setting.Value, CultureInfo.InvariantCulture));

    private async Task RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var exit = parsed.GetValue(_exit);
        using var file = parsed.GetValue(_file) is [_, ..] paths ? _fileFlags.Open(paths, parsed) : null;
        var settings = AsSettings(_detectorFlags.Read(parsed));
        var options = new ServerOptions { Port = parsed.GetValue(_port), Settings = settings, LogLevel = LogLevel.Error };
        await using var server = await LocalServer.StartAsync(options, stop);
        await using var sender = new HttpSender(server.Address);
        using var api = new AnomalyClient(server.Address);

        // With a file, standard output is CSV.
        (file is null ? Console.Out : Console.Error).WriteLine($"Dashboard: {server.Dashboard}");
        if (file is null)
        {
            await new PlantDemo(server, sender, api).RunAsync(exit, stop);
            return;
        }

        await FileDemo.RunAsync(file, server, sender, api, stop);
        if (!exit)
        {
            Console.Error.WriteLine($"The dashboard stays at {server.Dashboard} until you press Ctrl+C.");
            await Task.Delay(Timeout.Infinite, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
