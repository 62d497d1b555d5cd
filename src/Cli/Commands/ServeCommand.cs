using System.CommandLine;
using IdkS.Cli.Serving;

namespace IdkS.Cli.Commands;

internal static class ServeCommand
{
    public static Command Create()
    {
        var port = new Option<int>("--port")
        {
            HelpName = "N",
            Description = "The port on 127.0.0.1; 0 takes a free one.",
            DefaultValueFactory = _ => 7071,
        };
        var data = new Option<string>("--data")
        {
            HelpName = "DIR",
            Description = "Where the storage emulator keeps its files.",
            DefaultValueFactory = _ => ".idks",
        };
        var storage = new Option<string>("--storage")
        {
            HelpName = "CONNECTION",
            Description = "Use this storage account, and start no emulator.",
        };
        port.RequirePort();
        data.Require(value => !string.IsNullOrWhiteSpace(value), "a folder");
        storage.Require(value => !string.IsNullOrWhiteSpace(value), "a connection string");

        var command = new Command("serve", "Run the service on this machine, with settings from the environment.") { port, data, storage };
        command.SetAction((parsed, stop) => RunAsync(
            new() { Port = parsed.GetValue(port), DataFolder = parsed.GetValue(data), Storage = parsed.GetValue(storage) },
            stop));
        return command;
    }

    private static async Task RunAsync(ServerOptions options, CancellationToken stop)
    {
        await using var server = await LocalServer.StartAsync(options, stop);
        var data = server.Emulator is null ? "the account of --storage" : Path.GetFullPath(options.DataFolder!);
        Console.WriteLine($"Listening on {server.Address.GetLeftPart(UriPartial.Authority)}");
        Console.Error.WriteLine($"Dashboard: {server.Dashboard}");
        Console.Error.WriteLine($"Events:    POST {server.Address}api/events");
        Console.Error.WriteLine($"Data:      {data}");
        Console.Error.WriteLine("Press Ctrl+C to stop.");

        var stopped = Task.Delay(Timeout.Infinite, stop);
        if (server.Emulator?.WaitForExitAsync() is { } exit && await Task.WhenAny(stopped, exit) == exit && !stop.IsCancellationRequested)
        {
            Console.Error.WriteLine(
                $"The storage emulator has stopped, so requests fail until 'idks serve' is started again. {await exit}".TrimEnd());
        }

        await stopped.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
