using System.Diagnostics;
using IdkS.Cli.Sending;
using IdkS.Service.Api;

namespace IdkS.Cli.Checking;

/// <summary>Follows an event through each partition of a hub into the app's storage. It belongs to no stream, and raises nothing.</summary>
internal static class HubProbe
{
    private const string Name = "Probe";

    private static readonly TimeSpan BetweenLooks = TimeSpan.FromSeconds(2);

    public static async Task<Check> RunAsync(HubAddress hub, AppClient app, TimeSpan patience, CancellationToken stop)
    {
        var (id, clock) = ($"{Guid.NewGuid():N}", Stopwatch.StartNew());
        HashSet<string> awaited;
        try
        {
            await using var sender = new HubSender(hub);
            awaited = [.. await sender.ProbeAsync(id, stop)];
        }
        catch (CommandException error)
        {
            return new(Name, "It could not be sent.", error.Message);
        }

        while (awaited.Count > 0 && clock.Elapsed < patience)
        {
            await Task.Delay(BetweenLooks, stop);
            awaited.ExceptWith(await app.PartitionsReachedAsync(id, stop));
        }

        return awaited.Count == 0
            ? new(Name, $"One from each partition was stored within {clock.Elapsed.TotalSeconds:F0} seconds.")
            : new(
                Name,
                $"Not stored within {patience.TotalSeconds:F0} seconds, from partition {string.Join(", ", awaited.Order())}.",
                "Check that this is the app's hub, and the app's role on it. Then restart the app.");
    }
}
