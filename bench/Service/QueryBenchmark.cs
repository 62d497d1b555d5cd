using System.CommandLine;
using System.Diagnostics;
using IdkS.Service.Storage.Findings;
using IdkS.Tests.Support.Faults;

namespace IdkS.Bench.Service;

/// <remarks>
/// Azurite tests a filter against every row of a table, whatever its keys. The query that matches nothing shows that floor;
/// calls and bytes show the service's own part.
/// </remarks>
internal sealed class QueryBenchmark : IBenchmark
{
    private const int Streams = 100;
    private const int Repeats = 15;

    public Command Create()
    {
        var command = new Command("query", "A page of 100 anomalies, with 10,000 and then 100,000 stored.");
        command.SetAction((_, _) => RunAsync());
        return command;
    }

    private static async Task RunAsync()
    {
        await using var deployment = await Deployment.CreateAsync();
        var (instance, hub, stored) = (deployment.Start(), new HubPartition(), 0);
        MarkdownTable.Start("Stored", "Query", "Median ms", "Of which outside storage", "Calls", "Bytes read");
        foreach (var total in new[] { 10_000, 100_000 })
        {
            var anomalies = Enumerable.Range(stored, total - stored)
                .Select(i => SampleAnomalies.At(hub.Event("").Position, Workload.Device(i % Streams), 0.5));
            foreach (var stream in anomalies.GroupBy(anomaly => anomaly.Stream))
            {
                await instance.Get<AnomalyStore>().AddAsync([.. stream], CancellationToken.None);
            }

            stored = total;
            await MeasureAsync(instance, stored, "all streams", "anomalies");
            await MeasureAsync(instance, stored, "one stream", $"anomalies?stream={Workload.Device(7)}");
            await MeasureAsync(instance, stored, "matches nothing", "anomalies?stream=none");
        }
    }

    private static async Task MeasureAsync(ServiceInstance instance, int stored, string name, string route)
    {
        var http = await instance.HttpAsync();
        var (whole, own) = (new List<double>(), new List<double>());
        for (var i = 0; i < Repeats; i++)
        {
            instance.Network.Calls.Clear();
            var started = Stopwatch.GetTimestamp();
            await http.GetStringAsync(route);
            whole.Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
            own.Add(whole[^1] - instance.Network.Calls.Sum(call => call.Duration.TotalMilliseconds));
        }

        var calls = instance.Network.Calls;
        MarkdownTable.Row(
            $"{stored:N0}",
            name,
            $"{Workload.Quantile(whole, 0.5):N1}",
            $"{Workload.Quantile(own, 0.5):N1}",
            $"{calls.Count}",
            $"{calls.Sum(call => call.BytesReceived):N0}");
    }
}
