using System.Globalization;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using IdkS.Cli.Serving;
using IdkS.Telemetry;
using IdkS.Tests.Support;
using IdkS.Tests.Support.Faults;
using Microsoft.Extensions.Logging;

namespace IdkS.Cli.Tests.Scoring;

public sealed class FleetFileTests : IDisposable
{
    private static readonly Inverters Roof = new(8, Minutes: 1440)
    {
        Health = (one, minute) => one == 3 ? Inverters.Fading(minute, 700, 900) : 1,
        Surge = (one, minute) => minute - one is >= 1100 and < 1120 ? -30 : 0,
    };

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_file_gives_the_same_alarms_and_incidents_however_it_is_sorted()
    {
        var byTime = await ScoreAsync(Roof.Readings());

        Assert.Equal(byTime, await ScoreAsync(Roof.Readings().OrderByDescending(reading => reading.Stream)));
        Assert.Equal(byTime, await ScoreAsync(Roof.Readings().OrderBy(IsLate)));
        Assert.Equal(
            [("1", 1), ("2", 8)], byTime.GroupBy(alarm => alarm.Incident, (id, all) => (id, all.DistinctBy(one => one.Stream).Count())));
        Assert.Contains(byTime, alarm => alarm is { Kind: "peers", Stream: "roof/3", Incident: "1" });

        // Only the end of such a file shows that it is not in time order.
        static bool IsLate(Reading reading) => reading.Stream == "roof/3";
    }

    [Fact]
    public async Task A_day_posted_at_once_on_two_partitions_raises_what_the_file_does()
    {
        var expected = await ScoreAsync(Roof.Readings());
        await using var server =
            await LocalServer.StartAsync(new() { Storage = await TestStorage.NewAccountAsync(), LogLevel = LogLevel.Error });
        using var http = new HttpClient { BaseAddress = new(server.Address, "api/") };
        async Task<JsonArray> ListAsync(string route) => (await http.GetFromJsonAsync<JsonNode>($"{route}?limit=1000"))["items"].AsArray();

        foreach (var batch in Roof.Events(2).SelectMany(events => events.Chunk(120)).OrderBy(batch => batch[0].Position.Sequence))
        {
            using var lines = new ByteArrayContent([.. batch.SelectMany(one => one.Event.Body.ToArray().Append((byte)'\n'))]);
            lines.Headers.ContentType = new("application/x-ndjson");
            var (first, last) = (batch[0].Position, batch[^1].Position);
            await http.PostAsync($"events?partition={first.Partition}&sequence={first.Sequence}&enqueuedAt={last.EnqueuedAt:O}", lines);
        }

        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        while ((await ListAsync("incidents")).Count(incident => incident["resolvedAt"] is not null) < 2)
        {
            await Task.Delay(200, patience.Token);
        }

        var numbers = (await ListAsync("incidents")).Reverse().Index()
            .ToDictionary(one => (string)one.Item["id"], one => $"{one.Index + 1}");
        var incidents = (await ListAsync("episodes"))
            .ToDictionary(episode => (string)episode["id"], episode => numbers[(string)episode["incident"]]);
        var raised = (await ListAsync("anomalies")).Select(one =>
            new Alarm((DateTime)one["time"], (string)one["stream"], (string)one["kind"], (double)one["severity"], incidents[(string)one["episode"]]));
        Assert.Equal(expected, raised.OrderBy(alarm => (alarm.Time, alarm.Stream)));
    }

    private async Task<List<Alarm>> ScoreAsync(IEnumerable<Reading> readings)
    {
        await File.WriteAllLinesAsync(_folder.PathOf("roof.csv"), Inverters.Csv(readings));
        var lines = (await IdksProcess.RunAsync("score", _folder.PathOf("roof.csv"))).StandardOutput.Split('\n')[1..^1];
        var cells = lines.Select(line => line.Split(',')).ToList();

        Assert.Equal(Enumerable.Range(1, Roof.Count * Roof.Minutes).Select(row => $"{row}"), cells.Select(row => row[0]));
        Assert.All(cells, row => Assert.Equal(row[3] == "1", row[^1] != ""));
        return
        [
            .. cells.Where(row => row[3] == "1")
                .Select(row => new Alarm(
                    DateTime.Parse(row[7], null, DateTimeStyles.RoundtripKind), row[6], row[8], double.Parse(row[4], CultureInfo.InvariantCulture), row[^1]))
                .OrderBy(alarm => (alarm.Time, alarm.Stream)),
        ];
    }

    private sealed record Alarm(DateTime Time, string Stream, string Kind, double Severity, string Incident);
}
