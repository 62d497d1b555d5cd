using System.CommandLine;
using IdkS.Tests.Support.Faults;

namespace IdkS.Bench.Service;

internal sealed class SoakBenchmark : IBenchmark
{
    public Command Create()
    {
        var events = new Option<int>("--events") { Description = "Events in each of four partitions.", DefaultValueFactory = _ => 20_000 };
        var seed = new Option<int>("--seed") { Description = "Chooses the events, the batches and the faults.", DefaultValueFactory = _ => 1 };
        var command = new Command("soak", "Eight workers under random faults, against a run with none. Exits with 1 if they differ.") { events, seed };
        command.SetAction(async (parsed, _) =>
        {
            var report = await Soak.RunAsync(parsed.GetValue(events), parsed.GetValue(seed));
            MarkdownTable.Start("Fault", "Survived");
            foreach (var (fault, count) in report.Faults.OrderBy(entry => entry.Key))
            {
                MarkdownTable.Row($"{fault}", $"{count:N0}");
            }

            MarkdownTable.Start("Readings", "Anomalies", "Faults", "Failed deliveries", "Conflicts", "Readings lost", "Counted twice", "Rows or blobs that differ");
            long[] cells = [report.Readings, report.Anomalies, report.Faults.Values.Sum(), report.Failures, report.Conflicts, report.Lost, report.Twice, report.Differing];
            MarkdownTable.Row([.. cells.Select(cell => $"{cell:N0}")]);
            return report.Lost + report.Twice + report.Differing == 0 ? 0 : 1;
        });
        return command;
    }
}
