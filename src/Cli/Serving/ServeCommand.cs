using System.CommandLine;

namespace IdkS.Cli.Serving;

internal static class ServeCommand
{
    public static Command Create() => new("serve", "Run the service on this machine.");
}
