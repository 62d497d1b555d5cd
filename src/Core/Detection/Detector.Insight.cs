using IdkS.Alarms;

namespace IdkS;

// What the service and the tool ask beyond a verdict: whether a fault goes on, and what the relations imply.
public sealed partial class Detector
{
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
