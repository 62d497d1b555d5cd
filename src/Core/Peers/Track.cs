using System.Runtime.InteropServices;
using IdkS.Episodes;

namespace IdkS.Peers;

/// <summary>What a group did in one round, as one of its members sees it.</summary>
/// <param name="Median">Of all the values. It is the same for every member, so that a leap in it makes all seem off alike.</param>
/// <param name="MedianOfOthers">The same without the member's own, which would seem to move with itself.</param>
/// <param name="Misfit">The median of the others' misfits, which is none of the member's doing.</param>
/// <param name="Fence">The wider of the group's fences; 0 while it has none.</param>
internal readonly record struct RoundSummary(double Median, double MedianOfOthers, double Misfit, double Fence);

/// <summary>How a value fits its device's line.</summary>
/// <param name="OnLine">What the line gives at the group's median.</param>
/// <param name="Size">How many times as large as its peers the device is.</param>
/// <param name="Misfit">What the line leaves over, in the group's unit.</param>
internal readonly record struct Fit(double OnLine, double Size, double Misfit)
{
    public double Implied(in RoundSummary group) => OnLine + (group.Misfit * Size);
}

/// <summary>One feature of one device, followed against the median of its peers. Its bytes are a stored format.</summary>
/// <remarks>
/// The device is fitted as a straight line on the median, so it may be larger or warmer than the rest. What the line leaves over is
/// averaged into a gap, which is held against the widest of three fences: the device's own, the group's, and the group's gaps right now.
/// </remarks>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal struct Track
{
    /// <summary>Fences learn the widest gap of each block of this many rounds, and average so many of those.</summary>
    public const int BlockLength = 100, BlocksAveraged = 20;

    /// <summary>In rounds, what the line remembers: as much as a stream's own window.</summary>
    private const int Memory = 2048;

    /// <summary>The rounds that it takes to know a device's line and its fence.</summary>
    private const int WarmUp = 300;

    /// <summary>The rounds that a gap is averaged over, and that a swing is measured from.</summary>
    private const int AverageSpan = 24;

    /// <summary>How many times its fence a gap must reach. The gaps of real devices have a long tail.</summary>
    private const double Margin = 3;

    /// <summary>In the peers' spread. No two devices are trusted to agree more exactly.</summary>
    private const double Exactness = 0.01;

    /// <summary>In bars, the most that a reading counts for in the gap, and in the line.</summary>
    private const double MostInGap = 2, MostInLine = 4;

    /// <summary>A gap of less than this many bars is back among the peers.</summary>
    private const double BackEvidence = 0.5;

    /// <summary>A fault that is this many times as far off as it was is news again.</summary>
    private const double Worse = 1.5;

    /// <summary>A reading that is over this many times as far off as the average is a spike, and not how far the fault has gone.</summary>
    private const double MostShown = 2;

    /// <summary>A line through fewer points says nothing.</summary>
    private const int LeastPoints = 8;

    /// <summary>Gaps are measured in the device's own size, but a feature that rests near 0 has no size to speak of.</summary>
    private const double MostSizes = 10;

    private Trend _line;

    // The same around a short average. Two slow wanders often look alike, but not their swings.
    private Trend _swings;
    private int _count;

    // Each reading counts for at most a few bars in the first, so that a burst cannot pass for a lasting gap.
    private float _gap;
    private float _wholeGap;
    private float _peak;
    private float _fence;
    private float _worst;
    private short _blocks;
    private short _isFaulty;
    private int _quiet;

    /// <summary>The latest value as it came, which a counter's rate is measured from.</summary>
    public double Last { get; set; }

    public long LastSecond { get; set; }

    /// <summary>The gap in bars, with its sign. It is 0 while too little is known.</summary>
    public float Evidence { readonly get; private set; }

    /// <summary>When its latest fault began.</summary>
    public long FaultSecond { get; set; }

    /// <summary>The way that an accepted fault went, or 0.</summary>
    public int AcceptedWay { get; private set; }

    public readonly bool IsFaulty => _isFaulty > 0;

    public readonly double Gap => Math.Abs(_gap);

    public readonly double Togetherness => _swings.Correlation;

    public readonly Fit Fit(double value, double median)
    {
        var (onLine, size) = (_line.Implied(median), Math.Clamp(_line.Size, 1 / MostSizes, MostSizes));
        return new(onLine, size, _count < LeastPoints ? 0 : Math.Clamp((value - onLine) / size, -Comparison.Largest, Comparison.Largest));
    }

    /// <summary>Judges a value, and then learns it.</summary>
    /// <param name="value">The device's value.</param>
    /// <param name="fit">How it fits the line.</param>
    /// <param name="group">What the others did.</param>
    /// <param name="threshold">The evidence that makes a fault.</param>
    /// <param name="learns">False if the value must leave the line as it is.</param>
    /// <returns>How it stands, whether this value shows its fault, and if that is news its evidence.</returns>
    public (Standing Standing, bool IsShown, double News) Take(
        double value, in Fit fit, in RoundSummary group, double threshold, bool learns)
    {
        var (implied, misfit) = (fit.Implied(group), _count < LeastPoints ? 0 : fit.Misfit - group.Misfit);
        var bar = Margin * Math.Max(Math.Max(group.Fence, _fence), Exactness * _line.PeersSpread);
        var isFenced = group.Fence > 0 && _count >= BlockLength;
        var most = isFenced ? MostInGap * bar * (double.IsFinite(threshold) ? Math.Max(1, threshold) : 1) : double.MaxValue;
        _gap += (float)((Math.Clamp(misfit, -most, most) - _gap) / AverageSpan);
        _wholeGap += (float)((misfit - _wholeGap) / AverageSpan);
        Evidence = isFenced && _count >= WarmUp ? (float)(_gap / bar) : 0;

        var isOff = Follow();
        if (isOff && learns && LastSecond - FaultSecond >= FeatureFault.AcceptAfter)
        {
            this = new() { Last = Last, LastSecond = LastSecond, FaultSecond = FaultSecond, AcceptedWay = Math.Sign(_gap) };
            return (Standing.Ended(Outcome.Accepted), false, 0);
        }

        // The reading that tells of a fault must show it.
        var (shown, wholeEvidence) = (misfit * Math.Sign(_gap) / bar, Math.Abs(_wholeGap) / bar);
        var isNews = Math.Abs(Evidence) > threshold && shown > threshold && Math.Min(shown, wholeEvidence) > Worse * _worst;
        if (isNews && !IsFaulty && Math.Sign(_gap) == -AcceptedWay && LastSecond - FaultSecond < FeatureFault.WayBackMemory)
        {
            Restart();
            return (Standing.Ordinary, false, 0);
        }

        if (isNews)
        {
            (FaultSecond, AcceptedWay, _isFaulty) = (IsFaulty ? FaultSecond : LastSecond, 0, 1);
            _worst = (float)Math.Min(Math.Max(Math.Abs(Evidence), Math.Min(shown, wholeEvidence)), Comparison.Largest);
        }
        else if (learns && !isOff)
        {
            var reach = isFenced ? MostInLine * bar * fit.Size : double.MaxValue;
            Learn(Math.Abs(value - implied) > reach ? implied + Math.CopySign(reach, value - implied) : value, group);
            _peak = Math.Max(_peak, Math.Abs(_gap));
        }

        var isShown = isOff && shown > BackEvidence && shown <= MostShown * wholeEvidence;
        return (new(isOff || isNews ? Condition.Faulty : Condition.Ordinary), isShown, isNews ? _worst : 0);
    }

    /// <returns>The block's widest gap, or 0 if the device has learnt nothing in it or is at fault.</returns>
    public float EndBlock()
    {
        var peak = IsFaulty ? 0 : _peak;
        if (peak > 0)
        {
            _blocks = (short)Math.Min(_blocks + 1, BlocksAveraged);
            _fence += (peak - _fence) / _blocks;
        }

        _peak = 0;
        return peak;
    }

    /// <summary>Forgets all but the latest value.</summary>
    public void Restart() => this = new() { Last = Last, LastSecond = LastSecond };

    /// <summary>Makes a fault that goes on news again, for when its episode has had to end.</summary>
    public void ForgetTelling() => _worst = 0;

    /// <returns>Whether the device has a fault, and is off at this round.</returns>
    private bool Follow()
    {
        _quiet = IsFaulty && Math.Abs(Evidence) < BackEvidence ? _quiet + 1 : 0;
        if (_quiet >= FeatureFault.RecoveryReadings)
        {
            (_isFaulty, _quiet, _worst) = (0, 0, 0);
        }

        return IsFaulty && _quiet == 0;
    }

    private void Learn(double value, in RoundSummary group)
    {
        _count = Math.Min(_count + 1, Memory);
        _line.Learn(value, group.Median, 1.0 / _count, 1.0 / _count);
        _swings.Learn(value, group.MedianOfOthers, 1.0 / Math.Min(_count, AverageSpan), 1.0 / _count);
    }
}
