using System.Collections;
using System.Runtime.InteropServices;
using IdkS.State;

namespace IdkS.Readings;

/// <summary>What was said of the latest readings: their scores and alarms, for plots.</summary>
internal sealed class RecentVerdicts(int length)
{
    private const int LeastRoom = 512;

    private readonly BitArray _alarms = new(length);

    // It grows with the readings. The slots beyond it have no score.
    private Half[] _scores = [];

    public int Length => _alarms.Length;

    public int Bytes => (sizeof(short) * _scores.Length) + (Length / 8);

    public double ScoreAt(long row) => row % Length < _scores.Length ? (double)_scores[row % Length] : double.NaN;

    public bool AlarmedAt(long row) => _alarms[(int)(row % Length)];

    public void Record(long row, double score, bool alarmed)
    {
        var slot = (int)(row % Length);
        if (slot >= _scores.Length)
        {
            _scores = Lengthened(Math.Min(Length, Math.Max(LeastRoom, 2 * slot)));
        }

        (_scores[slot], _alarms[slot]) = ((Half)score, alarmed);
    }

    public RecentVerdicts Resized(int length, long end)
    {
        var resized = new RecentVerdicts(length);
        for (var row = Math.Max(0, end - Math.Min(length, Length)); row < end; row++)
        {
            resized.Record(row, ScoreAt(row), AlarmedAt(row));
        }

        return resized;
    }

    public void Save(StateWriter state)
    {
        state.Values<Half>(_scores.Length == Length ? _scores : Lengthened(Length));
        state.Values<byte>(CollectionsMarshal.AsBytes(_alarms));
    }

    public void Restore(ref StateReader state)
    {
        state.Values<Half>(_scores = new Half[Length]);
        state.Values(CollectionsMarshal.AsBytes(_alarms));
    }

    private Half[] Lengthened(int room)
    {
        var scores = new Half[room];
        _scores.CopyTo(scores, 0);
        scores.AsSpan(_scores.Length).Fill(Half.NaN);
        return scores;
    }
}
