using System.CommandLine;

namespace IdkS.Cli.Demo;

internal static class DemoCommand
{
    public static Command Create() => new("demo", "Run the service and feed it a simulated plant, or a file.");
}
