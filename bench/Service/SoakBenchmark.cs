using System.CommandLine;
using IdkS.Tests.Support.Faults;

namespace IdkS.Bench.Service;

internal sealed class SoakBenchmark : IBenchmark
{
    public Command Create()
    {
        var events = new Option<int>("--events") { Description = "Events in each of four partitions.", DefaultValueFactory = _ => 20_000 };
        var seed = new Option<int>("--seed") { Description = "Chooses events, batches and faults.", DefaultValueFactory = _ => 1 };
        var faults = new Option<int>("--faults") { Description = "Runs again, with the next seed, until it has injected this many." };
        var rate = new Option<double>("--rate") { Description = "The share of storage calls that fail.", DefaultValueFactory = _ => 0.1 };
        var command =
            new Command("soak", "Eight workers, and then a fleet with its timer, under random faults. Exits with 1 if any result differs.")
        {
            events, seed, faults, rate,
        };
        command.SetAction(async (parsed, _) =>
        {
            var (injected, wrong, next) = (0L, 0L, parsed.GetValue(seed));
            MarkdownTable.Start(
                "Seed", "Readings", "Anomalies", "Faults", "Parts damaged", "Failed deliveries", "Conflicts", "Lost", "Twice", "Differing");
            do
            {
                var run = await Soak.RunAsync(parsed.GetValue(events), next, parsed.GetValue(rate));
                long[] cells =
                [
                    next++, run.Readings, run.Anomalies, run.Faults, run.Harms, run.Failures, run.Conflicts,
                    run.Lost, run.Twice, run.Differing,
                ];
                MarkdownTable.Row(Array.ConvertAll(cells, count => $"{count:N0}"));
                injected += run.Faults;
                wrong += run.Lost + run.Twice + run.Differing;
            }
            while (injected < parsed.GetValue(faults));

            MarkdownTable.Start("Fleet's seed", "Faults", "Incidents", "Untold", "Differing");
            for (var fleetSeed = parsed.GetValue(seed); fleetSeed < next; fleetSeed++)
            {
                var run = await FleetSoak.RunAsync(fleetSeed, Math.Min(parsed.GetValue(rate), FleetSoak.MostFaultRate));
                MarkdownTable.Row($"{fleetSeed}", $"{run.Faults:N0}", $"{run.Incidents}", $"{run.Untold}", $"{run.Differing.Count}");
                wrong += run.Untold + run.Differing.Count;
            }

            return wrong == 0 ? 0 : 1;
        });
        return command;
    }
}
