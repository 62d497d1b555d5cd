using System.CommandLine;

namespace IdkS.Cli.Sending;

internal static class SendCommand
{
    public static Command Create() => new("send", "Replay a file or a simulated fleet to an Event Hub or to 'idks serve'.");
}
