using IdkS.Meaning;
using IdkS.Readings;
using IdkS.State;
using IdkS.Time;

namespace IdkS.Departures;

/// <summary>How a feature moved before a fault: with the hour of the day, with the other features, or with nothing.</summary>
/// <remarks>It is a copy, so it still knows the healthy feature when the detector has learnt the faulty one.</remarks>
internal sealed class Baseline
{
    private const int HoursInDay = 24;
    private const double HourLength = 3_600_000;

    /// <summary>The stored rows that a relation is taken from, at most and at least.</summary>
    private const int MostRows = 256, LeastRows = 64;

    /// <summary>The straight pieces that follow a curved relation.</summary>
    private const int Pieces = 8;

    // By feature, the straight line that the other features give. Empty unless the baseline is a relation.
    private double[] _slopes = [];

    // A broken line: at each hour of the day its level, or at each value of the straight line what that misses by.
    private double[] _places = [];
    private double[] _levels = [];

    public bool IsRelation => _slopes.Length > 0;

    public bool IsFlat => _levels.Length == 0;

    /// <param name="levels">The feature's usual level in each hour of the day.</param>
    public static Baseline OfHours(double[] levels) => new()
    {
        _places = [.. Enumerable.Range(-1, HoursInDay + 2).Select(hour => hour + 0.5)],
        _levels = [levels[^1], .. levels, levels[0]],
    };

    /// <param name="feature">The one that is to be predicted.</param>
    /// <param name="slopes">What each feature of the history adds to it.</param>
    /// <param name="history">Its readings.</param>
    /// <param name="rows">Sound ones, from <see cref="SoundRows"/>.</param>
    /// <returns>Null if there are too few.</returns>
    public static Baseline? OfOthers(Feature feature, double[] slopes, History history, long[] rows)
    {
        if (rows.Length < LeastRows)
        {
            return null;
        }

        var baseline = new Baseline { _slopes = slopes };
        var pieces = rows.Select(row => (Line: baseline.Line(history, row), Value: ValueOf(feature, row)))
            .OrderBy(point => point.Line).Chunk((rows.Length + Pieces - 1) / Pieces).ToArray();
        baseline._places = Array.ConvertAll(pieces, piece => piece[piece.Length / 2].Line);
        baseline._levels = Array.ConvertAll(pieces, piece => Median(piece.Select(point => point.Value - point.Line)));
        return baseline;
    }

    /// <summary>An even sample of the stored rows before one, without those of known faults.</summary>
    public static long[] SoundRows(Feature feature, History history, long end)
    {
        var first = Math.Max(history.Start, feature.FirstRow);
        var (count, span) = ((int)Math.Clamp(end - first, 0, MostRows), end - first);
        return [.. Enumerable.Range(0, count).Select(index => first + (index * span / count)).Where(row => !history.Faulty[row])];
    }

    public static double ValueOf(Feature feature, long row) => Interpreter.Bounded(feature.ValueAt(row));

    public static double Median(IEnumerable<double> values) => values.Order().ToArray() is [_, ..] sorted ? sorted[sorted.Length / 2] : 0;

    /// <summary>What the feature should read in a stored row, but for a constant.</summary>
    public double At(History history, long row)
    {
        if (IsRelation)
        {
            var line = Line(history, row);
            return line + Interpolate(line);
        }

        var time = history.TimeAt(row);
        return IsFlat ? 0 : time == Moment.NoTime ? _levels.Average() : Interpolate(time / HourLength % HoursInDay);
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        Array.Resize(ref _slopes, state.Length(_slopes.Length));
        state.Numbers(_slopes);
        Array.Resize(ref _levels, state.Length(_levels.Length));
        Array.Resize(ref _places, _levels.Length);
        state.Numbers(_places);
        state.Numbers(_levels);
        StateReader.Require(!IsRelation || !IsFlat, "a relation has no curve");
    }

    private double Line(History history, long row)
    {
        var sum = 0.0;
        for (var number = 0; number < Math.Min(_slopes.Length, history.Features.Count); number++)
        {
            sum += _slopes[number] * ValueOf(history.Features[number].Judged, row);
        }

        return Interpreter.Bounded(sum);
    }

    private double Interpolate(double place)
    {
        var next = 0;
        while (next < _places.Length && _places[next] <= place)
        {
            next++;
        }

        return next == 0 ? _levels[0]
            : next == _places.Length ? _levels[^1]
            : double.Lerp(_levels[next - 1], _levels[next], (place - _places[next - 1]) / (_places[next] - _places[next - 1]));
    }
}
