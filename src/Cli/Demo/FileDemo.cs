using IdkS.Cli.Files;
using IdkS.Cli.Sending;

namespace IdkS.Cli.Demo;

/// <summary>Feeds a file, then prints the anomalies that the API returns as the lines that <c>idks score</c> prints for them.</summary>
internal static class FileDemo
{
    private const int RowsPerBatch = 5000;

    public static async Task RunAsync(ReadingFile file, HttpSender sender, AnomalyClient api, CancellationToken stop)
    {
        await ProgressBar.ShowAsync("Sending", file, () => Task.Run(() => SendAsync(file, sender, stop), stop).WaitAsync(stop));
        var anomalies = await api.ListAsync(since: null, stop);
        foreach (var anomaly in anomalies)
        {
            Console.WriteLine($"{anomaly.Sequence}");
        }
    }

    private static async Task SendAsync(ReadingFile file, HttpSender sender, CancellationToken stop)
    {
        foreach (var batch in file.Read().Select(row => row.Reading).Chunk(RowsPerBatch))
        {
            await sender.SendAsync(batch, stop);
        }
    }
}
