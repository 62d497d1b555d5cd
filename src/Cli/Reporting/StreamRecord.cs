using IdkS.Telemetry;

namespace IdkS.Cli.Reporting;

/// <summary>What the report keeps in memory about one stream: its features, every anomaly, and its highlights.</summary>
internal sealed class StreamRecord(string id, bool raisesAlarms, Detector? detector)
{
    private const int PeaksListed = 24;
    private const int ReadingsBetweenPeaks = 100;

    private readonly OrderedDictionary<string, double> _lastValues = [];
    private readonly List<Highlight> _highlights = [];

    // Each episode's place among the highlights. Several can be going on at once.
    private readonly Dictionary<long, int> _episodes = [];

    public string Id => id;

    public long Readings { get; private set; }

    public IReadOnlyList<string> Features => _lastValues.Keys;

    public List<(long Row, double Score)> Anomalies { get; } = [];

    /// <summary>The features that a broken relation was blamed on. They are plotted beside what the others imply.</summary>
    public HashSet<string> Misfits { get; } = [];

    /// <summary>The number of each episode's incident.</summary>
    public Dictionary<long, int> Incidents { get; } = [];

    /// <summary>The most important first.</summary>
    public IEnumerable<Highlight> Highlights =>
        _highlights.OrderByDescending(highlight => highlight.Importance).Take(raisesAlarms ? int.MaxValue : PeaksListed);

    /// <summary>What the detector takes each feature for, as of the last row.</summary>
    public Dictionary<string, FeatureType> FeatureTypes() => detector?.Features.Zip(detector.FeatureTypes).ToDictionary() ?? [];

    public IReadOnlyList<string> MissingFeatures() => detector?.MissingFeatures ?? [];

    public Sample Add(long row, Reading reading, double? score, Anomaly? anomaly)
    {
        Readings++;
        for (var i = 0; i < reading.Names.Length; i++)
        {
            _lastValues[reading.Names[i]] = reading.Values[i];
        }

        var sample = new Sample(row, reading.Time?.ToUnixTimeMilliseconds(), new double[Sample.ValueOf(_lastValues.Count)]);
        sample.Series[0] = score ?? double.NaN;
        for (var i = 0; i < _lastValues.Count; i++)
        {
            // An absent feature carries its last value, as it does in the detector.
            var (name, value) = _lastValues.GetAt(i);
            (sample.Series[Sample.ValueOf(i)], sample.Series[Sample.ImpliedOf(i)]) = (value, detector?.Implied(name) ?? double.NaN);
        }

        if (anomaly is { Kind: AnomalyKind.Relation, Features: [var misfit, ..] })
        {
            Misfits.Add(misfit.Name);
        }

        if (anomaly is not null)
        {
            AddAlarm(Readings, sample, anomaly);
        }
        else if (!raisesAlarms && score is not null)
        {
            OfferPeak(new Highlight(Readings, sample, null));
        }

        return sample;
    }

    public void AddAlarm(long reading, Sample sample, Anomaly anomaly)
    {
        var alarm = new Highlight(reading, sample, anomaly);
        Anomalies.Add((sample.Row, sample.Series[0]));
        if (_episodes.TryGetValue(anomaly.Episode, out var index))
        {
            _highlights[index] = _highlights[index].Join(alarm);
        }
        else
        {
            _episodes.Add(anomaly.Episode, _highlights.Count);
            _highlights.Add(alarm);
        }
    }

    private void OfferPeak(Highlight candidate)
    {
        if (_highlights is [.., var last] && candidate.Reading - last.Reading < ReadingsBetweenPeaks)
        {
            _highlights[^1] = candidate.Score > last.Score ? candidate : last;
            return;
        }

        if (_highlights.Count > PeaksListed)
        {
            _highlights.Remove(_highlights.MinBy(peak => peak.Score)!);
        }

        _highlights.Add(candidate);
    }
}
