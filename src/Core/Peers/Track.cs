using System.Runtime.InteropServices;
using IdkS.Settings;

namespace IdkS.Peers;

/// <summary>What has become of a feature's place among its peers.</summary>
internal enum Turning
{
    None,

    /// <summary>It has left them, or is much further off than it was.</summary>
    Departed,

    Returned,

    /// <summary>It has been off for so long that this is its new place.</summary>
    Accepted,
}

/// <summary>What a group did in one round, as one of its members sees it.</summary>
/// <param name="Median">Of all the values. It is the same for every member, so that a leap in it makes all seem off alike.</param>
/// <param name="MedianOfOthers">The same without the member's own, which would seem to move with itself.</param>
/// <param name="Misfit">The median of the others' misfits, which is none of the member's doing.</param>
/// <param name="Fence">The wider of the group's fences; 0 while it has none.</param>
internal readonly record struct Backdrop(double Median, double MedianOfOthers, double Misfit, double Fence);

/// <summary>How a value fits its device's line.</summary>
/// <param name="OnLine">What the line gives at the group's median.</param>
/// <param name="Size">How many times as large as its peers the device is.</param>
/// <param name="Misfit">What the line leaves over, in the group's unit.</param>
internal readonly record struct Fit(double OnLine, double Size, double Misfit)
{
    public double Implied(in Backdrop group) => OnLine + (group.Misfit * Size);
}

/// <summary>One feature of one device, followed against the median of its peers. Its bytes are a stored format.</summary>
/// <remarks>
/// The device is fitted as a straight line on the median, so it may be larger or warmer than the rest. What the line leaves over is
/// averaged into a gap, which is held against the widest of three fences: the device's own, the group's, and the group's gaps right now.
/// </remarks>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal struct Track
{
    private const int Memory = Tuning.Spell * Tuning.Spells;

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
    private short _age;
    private int _quiet;

    /// <summary>The latest value as it came, which a counter's rate is measured from.</summary>
    public double Last { get; set; }

    public long LastSecond { get; set; }

    /// <summary>The gap in bars, with its sign. It is 0 while too little is known.</summary>
    public float Evidence { readonly get; private set; }

    public readonly bool IsFaulty => _age > 0;

    public readonly double Gap => Math.Abs(_gap);

    /// <summary>How far past the bar a fault has gone.</summary>
    public readonly double Worst => _worst;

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
    public Turning Take(double value, in Fit fit, in Backdrop group, double threshold, bool learns)
    {
        var (implied, misfit) = (fit.Implied(group), _count < LeastPoints ? 0 : fit.Misfit - group.Misfit);
        var bar = Tuning.WideMargin * Math.Max(Math.Max(group.Fence, _fence), Tuning.Exactness * _line.PeersSpread);
        var isFenced = group.Fence > 0 && _count >= Tuning.Block;
        var most = isFenced ? Tuning.Margin * bar * (double.IsFinite(threshold) ? Math.Max(1, threshold) : 1) : double.MaxValue;
        _gap += (float)((Math.Clamp(misfit, -most, most) - _gap) / Tuning.Average);
        _wholeGap += (float)((misfit - _wholeGap) / Tuning.Average);
        Evidence = isFenced && _count >= Tuning.HabitAfter * Tuning.Block ? (float)(_gap / bar) : 0;

        // The reading that tells of a fault must show it.
        var shown = misfit * Math.Sign(_gap) / bar;
        var turning = Follow(threshold, shown > threshold ? Math.Min(shown, Math.Abs(_wholeGap) / bar) : 0);
        if (learns && turning != Turning.Accepted && (!IsFaulty || _quiet > 0))
        {
            var reach = isFenced ? Tuning.MostCounted * bar * fit.Size : double.MaxValue;
            Learn(Math.Abs(value - implied) > reach ? implied + Math.CopySign(reach, value - implied) : value, group);
            _peak = Math.Max(_peak, Math.Abs(_gap));
        }

        return turning;
    }

    /// <returns>The block's widest gap, or 0 if the device has learnt nothing in it or is at fault.</returns>
    public float EndBlock()
    {
        var peak = IsFaulty ? 0 : _peak;
        if (peak > 0)
        {
            _blocks = (short)Math.Min(_blocks + 1, Tuning.Often);
            _fence += (peak - _fence) / _blocks;
        }

        _peak = 0;
        return peak;
    }

    /// <summary>Forgets all but the latest value.</summary>
    public void Restart() => this = new() { Last = Last, LastSecond = LastSecond };

    private Turning Follow(double threshold, double wholeEvidence)
    {
        var evidence = Math.Abs(Evidence);
        if (IsFaulty)
        {
            (_age, _quiet) = ((short)(_age + 1), evidence < Tuning.LeastEvidence ? _quiet + 1 : 0);
            if (_quiet >= Tuning.Recovery)
            {
                (_age, _quiet, _worst) = (0, 0, 0);
                return Turning.Returned;
            }

            if (_age > Tuning.AcceptAfter)
            {
                Restart();
                return Turning.Accepted;
            }
        }

        if (evidence <= threshold || wholeEvidence <= Tuning.Worse * _worst)
        {
            return Turning.None;
        }

        (_age, _worst) = (Math.Max(_age, (short)1), (float)Math.Min(Math.Max(evidence, wholeEvidence), Comparison.Largest));
        return Turning.Departed;
    }

    private void Learn(double value, in Backdrop group)
    {
        _count = Math.Min(_count + 1, Memory);
        _line.Learn(value, group.Median, 1.0 / _count, 1.0 / _count);
        _swings.Learn(value, group.MedianOfOthers, 1.0 / Math.Min(_count, Tuning.Average), 1.0 / _count);
    }
}
