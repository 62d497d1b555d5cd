using System.CommandLine;

namespace IdkS.Cli.Scoring;

internal static class ScoreCommand
{
    public static Command Create() => new("score", "Score a file with the service's detector, with no storage.");
}
