using System.CommandLine;
using System.CommandLine.Parsing;
using IdkS.Cli.Files;
using IdkS.Cli.Sending;
using IdkS.Cli.Simulation;
using IdkS.Telemetry.Files;

namespace IdkS.Cli.Commands;

internal sealed class SendCommand
{
    private const int MostDevices = 100_000;

    private readonly Argument<string[]> _files = FileFlags.Paths(
        ArgumentArity.ZeroOrMore, "Files or folders that 'idks score' can read; - is standard input.");

    private readonly Option<bool> _simulate = new("--simulate")
    {
        Description = "Send a simulated plant in place of a file, until Ctrl+C.",
    };

    private readonly Option<int> _devices = new("--devices")
    {
        HelpName = "N",
        Description = "The simulated plant's size.",
        DefaultValueFactory = _ => Plant.DefaultDevices,
    };

    private readonly Option<string> _hub = new("--hub")
    {
        HelpName = "HUB",
        Description = "NAMESPACE.servicebus.windows.net/HUB, reached as you, or a connection string.",
    };

    private readonly Option<string> _url = new("--url") { HelpName = "URL", Description = "The address of 'idks serve'." };

    private readonly Option<double?> _rate = new("--rate")
    {
        HelpName = "N",
        Description = "The most events in a second. The default is no limit.",
    };

    private readonly Option<bool> _history = new("--history")
    {
        Description = "Teach new streams their past, with no alarms. Streams that are already live skip it.",
    };

    private readonly Command _command;
    private readonly FileFlags _fileFlags;

    private SendCommand()
    {
        _devices.Require(devices => devices is >= 1 and <= MostDevices, $"from 1 to {MostDevices}");
        _rate.Require(rate => rate >= 0.001, "0.001 or more");
        _hub.Require(hub => HubAddress.Parse(hub) is not null, HubAddress.Forms);
        _url.Require(
            url => Uri.TryCreate(url, UriKind.Absolute, out var uri) && uri.Scheme is "http" or "https",
            "an address such as http://127.0.0.1:7071");

        _command = new("send", "Replay a file or a simulated fleet to an Event Hub or to 'idks serve'.")
        {
            _files, _simulate, _devices, _hub, _url, _rate, _history,
        };
        _fileFlags = new FileFlags(_command);
        _command.Validators.Add(CheckChoices);
        _command.SetAction(RunAsync);
    }

    public static Command Create() => new SendCommand()._command;

    private static string OutcomeOf(ISender sender) => sender switch
    {
        { Sent: 0 } => "",
        HttpSender { History: null, Counts: var counts } => $" Anomalies: {counts.Anomalies}. Rejected: {counts.Rejected}.",
        HttpSender { Counts: var counts } => $" Learnt as history: {counts.Accepted}. Known already: {counts.Duplicates}."
            + $" Skipped, because their streams are already live: {counts.Skipped}. Rejected: {counts.Rejected}.",
        HubSender { History: not null } => " New streams learn them with no alarms. Live ones skip them, and the app logs HistorySkipped.",
        _ => "",
    };

    private static Task ReplayAsync(ReadingFile file, ISender sender, double? rate, CancellationToken stop)
    {
        var readings = file.Read().Select(row => row.Reading).ToAsyncEnumerable();
        return ProgressBar.ShowAsync("Sending", file, () => Replay.RunAsync(readings, sender, rate, stop));
    }

    private static async Task SimulateAsync(int devices, ISender sender, double? rate, CancellationToken stop)
    {
        Console.Error.WriteLine(
            $"Sending {Messages.Count(devices, "simulated device")} to {sender.Destination}: the last {Plant.History} seconds, "
            + "which hold some faults, then live. Press Ctrl+C to stop.");
        try
        {
            await Replay.RunAsync(new Plant(devices).RunAsync(stop).SelectMany(tick => tick), sender, rate, stop);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // The way that a simulation ends.
        }
    }

    private void CheckChoices(CommandResult result)
    {
        var hasFile = result.GetResult(_files) is { Tokens.Count: > 0 };
        if (hasFile == Has(_simulate))
        {
            result.AddError("Give either a FILE or --simulate.");
        }
        else if (hasFile && Has(_devices))
        {
            result.AddError("--devices goes with --simulate.");
        }
        else if (!hasFile && Has(_history))
        {
            result.AddError("--history goes with a FILE.");
        }

        if (Has(_hub) == Has(_url))
        {
            result.AddError("Give either --hub or --url.");
        }

        bool Has(Option option) => result.GetResult(option) is { Implicit: false };
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var rate = parsed.GetValue(_rate);
        var history = parsed.GetValue(_history) ? $"{Guid.NewGuid():N}" : null;
        using var file = parsed.GetValue(_files) is [_, ..] paths ? _fileFlags.Open(paths, parsed) : null;
        await using ISender sender = parsed.GetValue(_hub) is { } hub
            ? new HubSender(HubAddress.Parse(hub)!) { History = history }
            : new HttpSender(new Uri(parsed.GetValue(_url)!)) { History = history };
        try
        {
            await (file is null ? SimulateAsync(parsed.GetValue(_devices), sender, rate, stop) : ReplayAsync(file, sender, rate, stop));
        }
        finally
        {
            // Also after a failure, so that the user knows how far it got.
            Console.Error.WriteLine($"Sent {Messages.Count(sender.Sent, "event")} to {sender.Destination}.{OutcomeOf(sender)}");
        }
    }
}
