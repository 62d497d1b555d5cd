using System.CommandLine;
using IdkS.Cli.Checking;
using IdkS.Cli.Sending;
using IdkS.Service.Api;
using IdkS.Telemetry;

namespace IdkS.Cli.Commands;

/// <summary>Asks a running app what a person on call would, and prints one line for each answer.</summary>
internal sealed class CheckCommand
{
    private const string KeyVariable = "IDKS_KEY";

    private readonly Argument<string> _url = new("URL") { Description = "The app's address, in Azure or from 'idks serve'." };

    private readonly Option<string> _key = new("--key")
    {
        HelpName = "KEY",
        Description = $"The app's host key or viewer key. The variable {KeyVariable} keeps it off the command line.",
    };

    private readonly Option<string> _hub = new("--hub")
    {
        HelpName = "HUB",
        Description = "Also send a probe to each partition of this hub, as for 'idks send', and wait until the app has stored them.",
    };

    private readonly Option<int> _wait = new("--wait")
    {
        HelpName = "SECONDS",
        Description = "How long to wait for the probes.",
        DefaultValueFactory = _ => 180,
    };

    private readonly Option<bool> _notice = new("--notice")
    {
        Description = "Also post a test notice to the webhook. It needs the host key.",
    };

    public static Command Create() => new CheckCommand().Build();

    private Command Build()
    {
        _hub.Require(hub => HubAddress.Parse(hub) is not null, HubAddress.Forms);
        _wait.Require(seconds => seconds is >= 1 and <= 3600, "from 1 to 3600");
        _url.Validators.Add(given =>
        {
            if (AppClient.Parse(given.Tokens[0].Value) is null)
            {
                given.AddError("URL must be an https address, or plain http to this machine, since a key is sent to it.");
            }
        });

        var command = new Command("check", "Ask a running app whether all is well. It exits with 1 if not.")
        {
            _url, _key, _hub, _wait, _notice,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var key = parsed.GetValue(_key) ?? Environment.GetEnvironmentVariable(KeyVariable);
        using var app = new AppClient(AppClient.Parse(parsed.GetRequiredValue(_url))!, key);
        var (checks, isUp) = await app.ChecksAsync(stop);
        checks.ForEach(Print);
        if (isUp && parsed.GetValue(_notice))
        {
            checks.Add(await app.TestNoticeAsync(stop));
            Print(checks[^1]);
        }

        if (isUp && parsed.GetValue(_hub) is { } hub)
        {
            checks.Add(await HubProbe.RunAsync(HubAddress.Parse(hub)!, app, TimeSpan.FromSeconds(parsed.GetValue(_wait)), stop));
            Print(checks[^1]);
        }

        return checks.TrueForAll(check => check.Passed) ? 0 : 1;

        static void Print(Check check) => Console.WriteLine(
            Texts.Printable($"{(check.Passed ? "ok  " : "FAIL")} {check.Name}: {check.Finding} {check.Remedy}".TrimEnd()));
    }
}
