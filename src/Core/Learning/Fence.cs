using IdkS.Kernel;
using IdkS.State;

namespace IdkS.Learning;

/// <summary>Learns how novel a stream's readings get in the ordinary course of things.</summary>
/// <remarks>
/// It keeps the median and the peak of each block of readings, and takes the median of each over the blocks.
/// So a noisy stream gets a wide fence, and an incident, which spoils a block or two, moves nothing.
/// </remarks>
/// <param name="blockLength">Readings in a block.</param>
/// <param name="blocks">Blocks remembered.</param>
/// <param name="quorum">How many recent readings it takes to raise the fence.</param>
/// <param name="peakShare">Which quantile of the blocks' peaks an alarm is measured against.</param>
/// <param name="leastWidth">The narrowest that the fence gets.</param>
internal sealed class Fence(int blockLength, int blocks, int quorum, double peakShare, float leastWidth)
{
    private readonly float[] _recent = new float[Math.Max(blockLength, RecentPoints.Length)];
    private readonly float[] _medians = new float[blocks];
    private readonly float[] _peaks = new float[blocks];
    private long _count;
    private float _median;
    private float _width = float.PositiveInfinity;

    /// <summary>How many whole blocks the fence rests on.</summary>
    public int Blocks => (int)Math.Min(_count / blockLength, blocks);

    /// <summary>The novelty that a typical block peaks at.</summary>
    public double Peak => _median + (double)_width;

    /// <summary>How far a novelty is above the typical one, where 1 is the typical block's peak.</summary>
    public double Excess(double novelty) => (novelty - _median) / _width;

    /// <summary>The same, against a stricter peak, or the recent readings if they were more novel: noise is news only once.</summary>
    public double AlarmExcess(double novelty)
    {
        var recent = Latest(stackalloc float[RecentPoints.Length]);
        var level = Statistics.Ranked(recent, recent.Length - quorum);
        var peak = Statistics.Quantile(_peaks.AsSpan(0, Math.Max(1, Blocks)), peakShare);
        return (novelty - _median) / Math.Max(_width, Math.Max(peak - _median, RecentPoints.QuorumToPeak * (level - _median)));
    }

    public void Add(float novelty)
    {
        _recent[_count++ % _recent.Length] = novelty;
        if (_count % blockLength == 0)
        {
            var block = Latest(stackalloc float[blockLength]);
            var place = (int)(((_count / blockLength) - 1) % blocks);
            (_medians[place], _peaks[place]) = (Statistics.Median(block), Statistics.Distances(block, 0).Peak);
            Summarise();
        }
    }

    /// <summary>Follows a change in the scale of distances.</summary>
    public void Stretch(double factor)
    {
        foreach (var values in (ReadOnlySpan<float[]>)[_recent, _medians, _peaks])
        {
            foreach (ref var value in values.AsSpan())
            {
                value = (float)Math.Min(float.MaxValue, value * factor);
            }
        }

        Summarise();
    }

    public void Save(StateWriter state)
    {
        state.Count(_count);
        state.Values<float>(_recent);
        state.Values<float>(_medians);
        state.Values<float>(_peaks);
    }

    public void Restore(ref StateReader state)
    {
        _count = state.Count(0, long.MaxValue / 2);
        state.Floats(_recent, 0, float.MaxValue);
        state.Floats(_medians, 0, float.MaxValue);
        state.Floats(_peaks, 0, float.MaxValue);
        Summarise();
    }

    /// <summary>Fills a buffer with the latest novelties, newest first.</summary>
    private Span<float> Latest(Span<float> buffer)
    {
        for (var age = 0; age < buffer.Length; age++)
        {
            buffer[age] = _recent[(_count + _recent.Length - 1 - age) % _recent.Length];
        }

        return buffer;
    }

    private void Summarise()
    {
        if (Blocks > 0)
        {
            _median = Statistics.Median(_medians.AsSpan(0, Blocks));
            _width = Math.Max(leastWidth, Statistics.Median(_peaks.AsSpan(0, Blocks)) - _median);
        }
    }
}
