using System.Globalization;
using System.IO.Compression;
using IdkS.Service.Telemetry;

namespace IdkS.Cli.Files;

/// <summary>A file of telemetry, read once from start to end in constant memory.</summary>
internal sealed class ReadingFile : IDisposable
{
    private readonly Stream source;
    private readonly StreamReader text;
    private readonly string[] header;
    private readonly FileSettings settings;

    private ReadingFile(string path, FileSettings settings)
    {
        this.settings = settings;
        source = path == "-" ? Console.OpenStandardInput() : File.OpenRead(path);
        text = new(path.EndsWith(".gz", StringComparison.Ordinal) ? new GZipStream(source, CompressionMode.Decompress) : source);
        header = text.ReadLine()?.Split(',') ?? throw new CommandException("The file is empty.");
    }

    public bool HasStreams => header.Contains(settings.StreamColumn ?? "deviceId");

    public bool HasTimes => header.Contains("timestamp");

    /// <summary>The share of the file read so far; null for a pipe.</summary>
    public double? Progress => source.CanSeek ? (double)source.Position / source.Length : null;

    public static ReadingFile Open(string path, FileSettings settings, TextWriter log)
    {
        var file = new ReadingFile(path, settings);
        log.WriteLine($"Columns: {string.Join(", ", file.header)}");
        return file;
    }

    public IEnumerable<FileRow> Read()
    {
        var (stream, time, label) = (Array.IndexOf(header, settings.StreamColumn ?? "deviceId"), Array.IndexOf(header, "timestamp"), Array.IndexOf(header, settings.Label));
        int[] features = [.. Enumerable.Range(0, header.Length).Where(i => i != stream && i != time && i != label && !settings.Ignore.Contains(header[i]))];
        string[] names = [.. features.Select(i => header[i])];
        for (long number = 1; text.ReadLine()?.Split(',') is { } cells; number++)
        {
            var reading = new Reading(
                stream < 0 ? EventDecoder.DefaultStream : cells[stream],
                time < 0 ? null : DateTimeOffset.Parse(cells[time], CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal),
                names,
                [.. features.Select(i => double.Parse(cells[i], CultureInfo.InvariantCulture))]);
            yield return new(number, reading, label < 0 ? null : cells[label] == "1");
        }
    }

    public void Dispose() => text.Dispose();
}
