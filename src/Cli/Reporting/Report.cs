using System.Text.Json;
using IdkS.Cli.Scoring;
using IdkS.Telemetry;
using IdkS.Web;

namespace IdkS.Cli.Reporting;

/// <summary>Gathers the results of <c>idks score</c>, and writes them as one self-contained page.</summary>
internal sealed class Report(string path, string source, string method, bool raisesAlarms) : IDisposable
{
    private readonly ReportFile _file = new(path);
    private readonly Spool _spool = new();
    private readonly OrderedDictionary<string, StreamRecord> _streams = [];

    /// <summary>Takes a stream's rows in order. Streams may interleave.</summary>
    public void Add(long row, Reading reading, double? score, Anomaly? anomaly, Detector? detector = null)
    {
        if (!_streams.TryGetValue(reading.Stream, out var stream, out var index))
        {
            index = _streams.Count;
            _streams.Add(reading.Stream, stream = new StreamRecord(reading.Stream, raisesAlarms, detector));
        }

        var sample = stream.Add(row, reading, score, anomaly);
        _file.Guard(() => _spool.Add(index, sample));
    }

    public void Write(Evaluation? evaluation = null) => _file.Guard(() =>
    {
        var traces = TracePlan.For(_streams, evaluation?.Incidents ?? []);
        foreach (var (stream, sample) in _spool.Replay())
        {
            traces[stream].Add(sample);
        }

        var streams = _streams.Values.Zip(traces, ReportData.Stream);
        var data = new { source, method, raisesAlarms, streams, evaluation = ReportData.Evaluation(evaluation) };

        // The serializer escapes '<', so no name can end the script element.
        var json = JsonSerializer.Serialize(data, JsonSerializerOptions.Web);
        var page = SelfContainedPage.Report();
        _file.Replace(page.Render($"""<script type="application/json" id="data">{json}</script>"""));
    });

    public void Dispose()
    {
        _file.Dispose();
        _spool.Dispose();
    }
}
