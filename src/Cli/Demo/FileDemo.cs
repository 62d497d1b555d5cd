using IdkS.Cli.Files;
using IdkS.Cli.Scoring;
using IdkS.Cli.Sending;
using IdkS.Cli.Serving;
using IdkS.Service.Streams.Findings;
using IdkS.Telemetry.Files;

namespace IdkS.Cli.Demo;

/// <summary>Feeds a file, then prints the anomalies that the API returns as the lines that <c>idks score</c> prints for them.</summary>
internal static class FileDemo
{
    private const int RowsPerBatch = 5000;

    public static async Task RunAsync(ReadingFile file, LocalServer server, HttpSender sender, AnomalyClient api, CancellationToken stop)
    {
        List<FileRow> sent = [];
        Task SendAll() => Task.Run(() => SendAsync(file, sent, sender, stop), stop).WaitAsync(stop);
        await server.ReplayAsync(() => ProgressBar.ShowAsync("Sending", file, SendAll), stop);
        var anomalies = await api.AnomaliesAsync(stop);
        Print(anomalies, NumberIncidents(anomalies, await api.EpisodesAsync(stop)), sent, file);
        var episodes = anomalies.DistinctBy(anomaly => (anomaly.Stream, anomaly.Episode)).Count();
        Console.Error.WriteLine(
            $"The service took {Messages.Count(sender.Counts.Accepted, "reading")}, and its API returned "
            + $"{Messages.Count(anomalies.Count, "anomaly", "anomalies")} in {Messages.Count(episodes, "episode")}.");
        if (sender.Counts.Rejected > 0)
        {
            Console.Error.WriteLine($"It set aside {Messages.Count(sender.Counts.Rejected, "row")}. The dashboard's Rejects say why.");
        }
    }

    /// <returns>The number of each episode's incident. They count up as they began.</returns>
    private static Dictionary<string, int> NumberIncidents(List<AnomalyRecord> anomalies, List<EpisodeRecord> episodes)
    {
        var incidents = episodes.ToDictionary(episode => episode.Id, episode => episode.Incident ?? episode.Id);
        var numbers = anomalies.OrderBy(anomaly => anomaly.Time).ThenBy(anomaly => anomaly.Stream, StringComparer.Ordinal)
            .Select(anomaly => incidents[anomaly.Episode]).Distinct().Index().ToDictionary(entry => entry.Item, entry => entry.Index + 1);
        return incidents.ToDictionary(entry => entry.Key, entry => numbers.GetValueOrDefault(entry.Value));
    }

    private static void Print(List<AnomalyRecord> anomalies, Dictionary<string, int> incidents, List<FileRow> sent, ReadingFile file)
    {
        using var output = new StandardOutput();
        var csv = new ScoreCsv(output, file.HasStreams, file.HasTimes);
        csv.WriteHeader();

        // The sender numbers events from 1.
        var byRow = anomalies.Select(found => (Row: sent[(int)found.Sequence - 1].RowOf(found.AsDetected()), Found: found));
        foreach (var (row, found) in byRow.OrderBy(anomaly => anomaly.Row))
        {
            // Where a row had no time, the API gives the time of receipt.
            var time = found.Time == found.ReceivedAt ? (DateTimeOffset?)null : found.Time;
            csv.Write(row, found.Stream, time, found.Normality, found.Score, found.AsDetected(), found.Muted, incidents[found.Episode]);
        }
    }

    private static async Task SendAsync(ReadingFile file, List<FileRow> sent, HttpSender sender, CancellationToken stop)
    {
        // The detector falls back on the time of receipt. If that moved, the pauses between batches would count as the devices'.
        var receivedAt = DateTimeOffset.UtcNow;
        foreach (var batch in file.Read().Chunk(RowsPerBatch))
        {
            await sender.SendAsync(batch.Select(row => row.Reading), receivedAt, stop);
            sent.AddRange(batch.Select(row => row with { Reading = default }));
        }
    }
}
