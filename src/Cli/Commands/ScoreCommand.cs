using System.CommandLine;
using IdkS.Cli.Files;
using IdkS.Cli.Reporting;
using IdkS.Cli.Scoring;
using IdkS.Service.Rules;
using IdkS.Telemetry;
using IdkS.Telemetry.Files;

namespace IdkS.Cli.Commands;

/// <summary>The service's detector over a file, with no storage: CSV on standard output, and a summary on standard error.</summary>
internal sealed class ScoreCommand
{
    private readonly Argument<string[]> _files = FileFlags.Paths(
        ArgumentArity.OneOrMore, "Files or folders of CSV, JSON, Avro, Parquet or xlsx, merged in time order; - is standard input.");

    private readonly Option<string> _report = new("--report")
    {
        HelpName = "FILE.html",
        Description = "Also write a self-contained page with plots.",
    };

    private readonly Option<Method?> _method = Choice.Of<Method>(
        "--method", "The service's detector (auto, the default), the IDK-S paper's method, or one of the paper's two baselines.");

    private readonly Option<string> _rules = new("--rules")
    {
        HelpName = "FILE.json",
        Description = "Apply rules, as GET /api/rules lists them, to see what they would have done.",
    };

    private readonly Command _command;
    private readonly FileFlags _fileFlags;
    private readonly DetectorFlags _detectorFlags;

    private ScoreCommand()
    {
        _command = new("score", "Score a file with the service's detector, with no storage.") { _files, _report, _method, _rules };
        _fileFlags = new(_command);
        _detectorFlags = new(_command);
        _command.Validators.Add(given =>
        {
            var method = given.GetResult(_method)?.Tokens is [var token] ? token.Value : "";
            if (given.GetResult(_rules) is not null && Choice.Find<Method>(method) is not (null or Method.Auto))
            {
                given.AddError("--rules goes with --method auto; the other methods raise no alarms.");
            }
        });

        // Ctrl+C ends a synchronous action at once, even one that waits for standard input.
        _command.SetAction(Run);
    }

    public static Command Create() => new ScoreCommand()._command;

    private static Report? OpenReport(string? path, string[] sources, Method method)
    {
        if (path is { Length: > 0 } && sources.Select(Path.GetFullPath).Contains(Path.GetFullPath(path)))
        {
            throw new CommandException("--report would overwrite the input. Give the report another name.");
        }

        var name = Messages.List([.. sources.Select(source => source == "-" ? "standard input" : new DirectoryInfo(source).Name)], most: 3);
        return path is null ? null : new(path, name, Choice.Spell(method), raisesAlarms: method == Method.Auto);
    }

    private void Run(ParseResult parsed)
    {
        try
        {
            RunAsync(parsed).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is not (CommandException or BadFileException)
            && error.GetBaseException() is IOException or UnauthorizedAccessException)
        {
            // The input, the output and the report word their own failures.
            var cause = Texts.Printable(error.GetBaseException().Message);
            throw new CommandException($"Cannot use a temporary file: {cause} Set TMPDIR to a folder with room.", error);
        }
    }

    private async Task RunAsync(ParseResult parsed)
    {
        var (paths, method, settings) = (parsed.GetRequiredValue(_files), parsed.GetValue(_method) ?? Method.Auto, _fileFlags.Read(parsed));
        var rules = parsed.GetValue(_rules) is { } rulesPath ? RulesFile.Read(rulesPath) : null;
        using var file = _fileFlags.Open(paths, parsed);
        if (!file.HasTimes && rules?.Rules.Any(rule => rule.HasPeriod() || rule.SilentAfterSeconds is not null) == true)
        {
            Console.Error.WriteLine("The input has no times, so no rule's period or silentAfterSeconds applies.");
        }

        using var report = OpenReport(parsed.GetValue(_report), paths, method);
        using var output = new StandardOutput();
        var summary = new Summary(raisesAlarms: method == Method.Auto, hasLabels: settings.Label is not null);

        // Once nobody reads the output, only a report or an evaluation is worth finishing.
        bool IsWanted() => !output.IsClosed || report is not null || summary.Evaluation is not null;

        var backtest = new Backtest(file, method, _detectorFlags.Read(parsed), rules ?? RuleBook.Empty)
        {
            Observer = report is null ? null : report.Add,
            OnPause = output.Flush,
        };

        Task ScoreAll()
        {
            var csv = new ScoreCsv(output, file.HasStreams, file.HasTimes, hasRules: rules is not null);
            csv.WriteHeader();
            var lines = new InputOrder(csv);
            backtest.Run(scored =>
            {
                lines.Add(scored);
                report?.Conclude(scored);
                summary.Add(scored);
                return IsWanted();
            });
            output.Flush();
            return Task.CompletedTask;
        }

        // Rows that scroll up a terminal show progress by themselves, and would tear a bar.
        await (Console.IsOutputRedirected ? ProgressBar.ShowAsync("Scoring", file, ScoreAll) : ScoreAll());
        if (IsWanted())
        {
            Console.Error.WriteLine(string.Join(Environment.NewLine, summary.Lines([.. backtest.Fleet.Incidents])));
            report?.Write(summary.Evaluation, backtest.Fleet);
        }
    }
}
