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

    public void Add(ScoredRow scored) =>
        Add(scored.Row.RowOf(scored.Anomaly), scored.Row.Reading, scored.Score, scored.Anomaly, scored.Detector);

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

    /// <summary>Takes a row again, with what the second stage has made of it.</summary>
    public void Conclude(in ScoredRow scored)
    {
        if (scored is { Anomaly: { } anomaly, Record: { } record })
        {
            var stream = _streams[record.Stream];
            if (anomaly.Kind == AnomalyKind.Peers)
            {
                var (row, time) = (scored.Row.RowOf(anomaly), scored.Row.Reading.Time?.ToUnixTimeMilliseconds());
                stream.AddAlarm(record.Reading, new(row, time, [scored.Score ?? double.NaN]), anomaly);
            }

            stream.Incidents[anomaly.Episode] = scored.Incident;
        }
    }

    public void Write(Evaluation? evaluation = null, FileFleet? fleet = null) => _file.Guard(() =>
    {
        var traces = TracePlan.For(_streams, evaluation?.Incidents ?? []);
        foreach (var (stream, sample) in _spool.Replay())
        {
            traces[stream].Add(sample);
        }

        var streams = _streams.Values.Zip(traces, ReportData.Stream);
        var (incidents, groups) = (ReportData.Incidents(_streams.Count > 1 ? fleet : null), ReportData.Groups(fleet));
        var data = new { source, method, raisesAlarms, streams, incidents, groups, evaluation = ReportData.Evaluation(evaluation) };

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
