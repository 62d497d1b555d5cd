using System.Collections;
using System.Runtime.InteropServices;
using IdkS.Settings;
using IdkS.State;

namespace IdkS.Detection;

/// <summary>What was said of the latest readings: their scores and alarms for plots, and the latest run of alarms.</summary>
internal sealed class Journal
{
    private readonly Half[] _scores;
    private readonly BitArray _alarms;
    private long _episode;
    private long _lastAnomaly;

    public Journal(int length)
    {
        _scores = new Half[length];
        _alarms = new BitArray(length);
        Array.Fill(_scores, Half.NaN);
    }

    public int Length => _scores.Length;

    public double ScoreAt(long row) => (double)_scores[row % Length];

    public bool AlarmedAt(long row) => _alarms[(int)(row % Length)];

    public void Record(long row, double score, bool alarmed)
    {
        var slot = (int)(row % Length);
        (_scores[slot], _alarms[slot]) = ((Half)score, alarmed);
    }

    /// <summary>Places an anomaly in a run, and returns the number of that run's first reading.</summary>
    public long Join(long reading)
    {
        _episode = _episode > 0 && reading - _lastAnomaly <= Tuning.EpisodeGap ? _episode : reading;
        _lastAnomaly = reading;
        return _episode;
    }

    public Journal Resized(int length, long end)
    {
        var resized = new Journal(length) { _episode = _episode, _lastAnomaly = _lastAnomaly };
        for (var row = Math.Max(0, end - Math.Min(length, Length)); row < end; row++)
        {
            resized.Record(row, ScoreAt(row), AlarmedAt(row));
        }

        return resized;
    }

    public void Save(StateWriter state)
    {
        state.Count(_episode);
        state.Count(_lastAnomaly);
        state.Values<Half>(_scores);
        state.Values<byte>(CollectionsMarshal.AsBytes(_alarms));
    }

    public void Restore(ref StateReader state, long readings)
    {
        _episode = state.Count(0, readings);
        _lastAnomaly = state.Count(_episode, readings);
        state.Values<Half>(_scores);
        state.Values(CollectionsMarshal.AsBytes(_alarms));
    }
}
