using IdkS.Learning;
using IdkS.Readings;
using IdkS.Signals;

namespace IdkS;

// A reading's way through the detector.
public sealed partial class Detector
{
    /// <summary>Scores a reading and learns it, and leaves silences and episodes to a caller that also knows rules and limits.</summary>
    /// <inheritdoc cref="Observe(ReadOnlySpan{string}, ReadOnlySpan{double}, DateTimeOffset?, DateTimeOffset?)"/>
    internal Verdict Judge(ReadOnlySpan<string> names, ReadOnlySpan<double> values, DateTimeOffset? time, DateTimeOffset? receivedAt)
    {
        var (row, learns) = (Readings, !Options.IsFrozen);
        var changed = _history.Append(names, values);
        _monitor.Read(time, receivedAt, sameValues: !changed, Options);

        // What a value means is learnt first, since an angle's first pass through north is what shows it to be one.
        var isRetyped = learns && _monitor.LearnMeanings();
        _monitor.Measure();
        if (isRetyped || _model is null)
        {
            _model = Replay(_model?.Features ?? _history.Features.Count, row);
        }

        if (learns && _model.TryForgetUnlearnt(row))
        {
            _monitor.Excuse(Signal.Novelty.Bit);
        }

        var assessment = _model.Assess(row, _monitor.IsSound, learns);
        var readyModel = row >= _model.ReadyRow ? _model : null;
        if (readyModel is not null)
        {
            _monitor.MeasureRelations(readyModel, Options);
        }

        var anomaly = _monitor.Judge(readyModel, Options);
        var scored = readyModel is not null || anomaly is not null ? assessment ?? Assessment.Unplaced : (Assessment?)null;
        var verdict = new Verdict(row + 1, scored?.Normality, scored?.Score, anomaly);
        if (learns)
        {
            Learn(_model, verdict);
        }
        else
        {
            _history.DropNewest();
        }

        return verdict;
    }

    private void Learn(Model model, Verdict verdict)
    {
        _history.KeepNewest();
        _verdicts.Record(Readings - 1, verdict.Score ?? double.NaN, verdict.Anomaly is not null);
        _monitor.Learn();
        if (model.Learn(Readings - 1))
        {
            AdmitLateFeatures(model.Features);
        }
    }

    private void AdmitLateFeatures(int admitted)
    {
        var features = _history.Features;
        var count = admitted;
        for (; count < features.Count && Readings - features[count].FirstRow >= Math.Min(Spread.BlockLength, Options.Window); count++)
        {
            features[count].Backfill(_history.Start, Readings);
        }

        _model = count > admitted ? Replay(count, Readings) : _model;
    }

    private Model Replay(int features, long end)
    {
        // A change of type always comes this way.
        _featureSet = null;
        return Model.Replay(_history, features, end, Options, _geometry, keepsTables: !Frugal);
    }
}
