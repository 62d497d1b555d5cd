using IdkS.Alarms;
using IdkS.Episodes;
using IdkS.Learning;
using IdkS.Peers;
using IdkS.Time;

namespace IdkS;

// What the service and the tool ask beyond a verdict: whether a fault goes on, what the relations imply, and what peers need.
public sealed partial class Detector
{
    private FeatureSet? _featureSet;

    /// <inheritdoc cref="StreamMonitor.Interval"/>
    internal double Interval => _monitor.Interval;

    /// <summary>How many readings have been judged, learnt or not.</summary>
    internal long Observed => _history.Observed;

    /// <summary>The latest reading's place in the stream's time.</summary>
    internal Moment Moment => _monitor.Moment;

    /// <summary>The same object for as long as the features and their types stay.</summary>
    internal FeatureSet FeatureSet
    {
        get
        {
            if (_featureSet?.Names.Length != _monitor.Sensors.Count)
            {
                var sensors = _monitor.Sensors.OrderBy(sensor => sensor.Feature.Name, StringComparer.Ordinal).ToList();
                bool[] counters = [.. sensors.Select(sensor => sensor.Type == FeatureType.Counter)];
                _featureSet = new([.. sensors.Select(sensor => sensor.Feature.Name)], counters);
            }

            return _featureSet;
        }
    }

    /// <summary>The number of the first reading that the window has for a time, or else that of the latest.</summary>
    internal long ReadingAt(DateTimeOffset time)
    {
        var (row, wanted) = (_history.Start, time.ToUnixTimeMilliseconds());
        while (row < Readings - 1 && _history.TimeAt(row) != wanted)
        {
            row++;
        }

        return row + 1;
    }

    /// <summary>An anomaly always has its scores. One that no kernel has judged lies in no sphere.</summary>
    internal static Verdict Alarming(Verdict verdict, Anomaly anomaly) => new(
        verdict.Reading, verdict.Normality ?? Assessment.Unplaced.Normality, verdict.Score ?? Assessment.Unplaced.Score, anomaly);

    /// <summary>The anomaly of the pause before the latest reading, if that was too long. It names a feature of that reading.</summary>
    internal Anomaly? SilenceBefore(double seconds, double? allowed) =>
        seconds > allowed && (_monitor.Sensors.FirstOrDefault(sensor => sensor.IsFresh) ?? _monitor.Sensors[0]).Feature is var named
            ? Silences.Judge(seconds, allowed, named.Name, named.Last)
            : null;

    /// <summary>The <see cref="FeatureFault.Onset"/> of an anomaly that the latest reading gave.</summary>
    internal long OnsetOf(Anomaly anomaly) => SensorOf(anomaly.Features[0].Name)?.Fault.Onset ?? 0;

    Standing IFaultSource.StandingOf(FeatureFault fault) =>
        fault.Kind == AnomalyKind.Silent ? Standing.Ended(Outcome.Recovered)
        : SensorOf(fault.Feature) is { } sensor ? sensor.Fault.StandingOf(fault)
        : Standing.Ended(Outcome.Retired);

    /// <summary>What the other features of the latest reading imply for one. NaN if they say nothing of it.</summary>
    internal double Implied(string feature) =>
        SensorOf(feature) is { } sensor && HasRelations(sensor) && _history.Latest >= _model!.ReadyRow
            ? _model.Implied(sensor.Number, _history.Latest)
            : double.NaN;

    /// <summary>
    /// The same for each reading of a <see cref="Snapshot"/>, by what is known now. Null for a feature with no relations.
    /// </summary>
    internal double[]?[] ImpliedInWindow()
    {
        var from = Math.Max(_history.Start, Readings - Options.Window);
        var implied = _monitor.Sensors.Select(sensor => HasRelations(sensor) ? new double[Readings - from] : null).ToArray();
        for (var row = from; row < Readings && IsReady; row++)
        {
            var isMeasured = _model!.Revisit(row);
            for (var number = 0; number < _model.Features; number++)
            {
                var isKnown = isMeasured && row >= _history.Features[number].FirstRow;
                implied[number]?[row - from] = isKnown ? _model.Implied(number, row) : double.NaN;
            }
        }

        return implied;
    }

    // A counter or an angle is related by its rate, which a plot of its values cannot show.
    private bool HasRelations(Sensor sensor) =>
        IsReady && _model!.Relations is not null && sensor.Number < _model.Features && sensor.Type == FeatureType.Gauge;

    private Sensor? SensorOf(string feature) => _history.NumberOf(feature) is >= 0 and var number ? _monitor.Sensors[number] : null;
}
