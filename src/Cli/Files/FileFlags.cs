using System.CommandLine;

namespace IdkS.Cli.Files;

/// <summary>The options of every command that reads a file.</summary>
internal sealed class FileFlags
{
    private readonly Option<string> label = new("--label") { HelpName = "COL", Description = "A column of ground truth (1 is an anomaly). It is not a feature." };
    private readonly Option<string[]> ignore = new("--ignore") { HelpName = "COL", Description = "Leave a column out. Repeatable." };
    private readonly Option<string> stream = new("--stream-column") { HelpName = "COL", Description = "One stream for each value of this column." };

    public FileFlags(Command command)
    {
        command.Add(label);
        command.Add(ignore);
        command.Add(stream);
    }

    public FileSettings Read(ParseResult parsed) => new()
    {
        Label = parsed.GetValue(label),
        Ignore = parsed.GetValue(ignore) ?? [],
        StreamColumn = parsed.GetValue(stream),
    };
}
