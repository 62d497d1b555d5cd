using System.CommandLine;
using IdkS.Tests.Support.Faults;

namespace IdkS.Bench.Service;

internal sealed class SoakBenchmark : IBenchmark
{
    public Command Create()
    {
        var events = new Option<int>("--events") { Description = "Events in each of four partitions.", DefaultValueFactory = _ => 20_000 };
        var seed = new Option<int>("--seed") { Description = "Chooses events, batches and faults.", DefaultValueFactory = _ => 1 };
        var command = new Command("soak", "Eight workers under random faults. Exits with 1 if any result differs.") { events, seed };
        command.SetAction(async (parsed, _) =>
        {
            var report = await Soak.RunAsync(parsed.GetValue(events), parsed.GetValue(seed));
            (string Name, long Count)[] rows =
            [
                ("Readings", report.Readings),
                ("Anomalies", report.Anomalies),
                ("Faults survived", report.Faults.Values.Sum()),
                .. report.Faults.OrderBy(fault => fault.Key).Select(fault => ($"- {fault.Key}", fault.Value)),
                ("Failed deliveries", report.Failures),
                ("ETag conflicts", report.Conflicts),
                ("Readings lost", report.Lost),
                ("Readings counted twice", report.Twice),
                ("Rows or blobs that differ", report.Differing),
            ];
            MarkdownTable.Start("Measure", "Count");
            Array.ForEach(rows, row => MarkdownTable.Row(row.Name, $"{row.Count:N0}"));
            return report.Lost + report.Twice + report.Differing == 0 ? 0 : 1;
        });
        return command;
    }
}
