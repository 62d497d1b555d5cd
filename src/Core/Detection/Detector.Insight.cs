using IdkS.Alarms;
using IdkS.Peers;

namespace IdkS;

// What the service and the tool ask beyond a verdict: whether a fault goes on, what the relations imply, and what peers need.
public sealed partial class Detector
{
    private FeatureSet? _featureSet;

    /// <inheritdoc cref="StreamMonitor.Interval"/>
    internal double Interval => _monitor.Interval;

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

    internal Condition ConditionOf(string feature) => SensorOf(feature)?.Fault.Condition ?? Condition.Ordinary;

    /// <summary>What the other features of the latest reading imply for one. NaN if they say nothing of it.</summary>
    internal double Implied(string feature) =>
        SensorOf(feature) is { } sensor && HasRelations(sensor) && Readings > _model!.ReadyRow
            ? _model.Implied(sensor.Number, Readings - 1)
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
