using IdkS.State;

namespace IdkS.Peers;

/// <summary>One device's place in its group.</summary>
internal sealed class Member(string stream)
{
    private const double IntervalChange = 1.25;

    private Track[] _tracks = [];
    private long _lastSecond;
    private double _interval;

    public string Stream => stream;

    /// <summary>When its latest reading was taken. An earlier one is a redelivery, or too late to be of use.</summary>
    public long LastSecond => _lastSecond;

    /// <summary>The usual seconds between its readings, or 0 while that is unknown.</summary>
    public double Interval => _interval;

    /// <summary>Its row of the group's <see cref="Overview"/>.</summary>
    public sbyte[] Cells { get; private set; } = [];

    /// <param name="column">A feature's place in the group.</param>
    public ref Track this[int column]
    {
        get
        {
            if (column >= _tracks.Length)
            {
                Array.Resize(ref _tracks, column + 1);
            }

            return ref _tracks[column];
        }
    }

    public void Hear(long second)
    {
        if (second > _lastSecond && _lastSecond > 0)
        {
            var pause = second - _lastSecond;
            _interval = _interval == 0 ? pause : Math.Clamp(pause, _interval / IntervalChange, _interval * IntervalChange);
        }

        _lastSecond = Math.Max(_lastSecond, second);
    }

    /// <summary>Forgets how it stands to its peers.</summary>
    public void Relearn()
    {
        foreach (ref var track in _tracks.AsSpan())
        {
            track.Restart();
        }
    }

    /// <inheritdoc cref="Track.ForgetTelling"/>
    public void ForgetTelling()
    {
        foreach (ref var track in _tracks.AsSpan())
        {
            track.ForgetTelling();
        }
    }

    public void EnsureCells() => Cells = Cells.Length > 0 ? Cells : [.. Enumerable.Repeat(Overview.Absent, Overview.MostCells)];

    public void Save(StateWriter state)
    {
        state.Count(_lastSecond);
        state.Value(_interval);
        state.Count(_tracks.Length);
        state.Values<Track>(_tracks);
        state.Count(Cells.Length);
        state.Values<sbyte>(Cells);
    }

    public void Restore(ref StateReader state)
    {
        (_lastSecond, _interval) = (state.Count(0, long.MaxValue), state.Finite());
        state.Values<Track>(_tracks = new Track[state.Count(0, Group.MostFeatures)]);
        state.Values<sbyte>(Cells = new sbyte[state.Count(0, Overview.MostCells)]);
    }
}
