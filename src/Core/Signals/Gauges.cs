using System.Numerics;
using System.Runtime.CompilerServices;
using IdkS.Settings;
using IdkS.State;

namespace IdkS.Signals;

/// <summary>Some consecutive signals, each with its fence. It turns their values at the present reading into evidence.</summary>
internal sealed class Gauges
{
    private const float Unmeasured = -1;

    private readonly Signal _first;
    private readonly Fence[] _fences;
    private PerSignal _peaks;
    private PerSignal _bars;
    private PerSignal _discounts;
    private PerSignal _values;
    private PerSignal _evidence;
    private int _noted;
    private long _readings;
    private long _blockEnd = Tuning.FirstBlock;

    public Gauges(Signal first, Signal last)
    {
        _first = first;
        _fences = [.. Enumerable.Range((int)first, last - first + 1).Select(signal => new Fence(SignalRule.Of((Signal)signal).Depth))];
        ((Span<float>)_peaks).Fill(Unmeasured);
        SetBars();
    }

    public long Readings => _readings;

    /// <summary>How many features the stream has. Of many, the strongest reaches further by chance.</summary>
    public int Crowd
    {
        get;
        set
        {
            field = value;
            SetBars();
        }
    }

    /// <summary>
    /// What the bars of jumps are raised by. The fewer readings the peaks come from, the less they say of what is ordinary.
    /// </summary>
    public double Youth { get; private set; }

    /// <summary>The step between readings that the feature reaches in a typical block.</summary>
    public double Noise { get; private set; }

    /// <summary>The largest jump of a feature that rests in a typical block, and 0 for any other.</summary>
    public double Stir { get; private set; }

    /// <summary>
    /// While this is set, the blocks of lasting signals stay open. So a fault does not vouch for itself, and counts as one peak.
    /// </summary>
    public bool IsInFault { get; set; }

    /// <summary>While this is set, levels and relations are judged but not learnt: a dry week says nothing of how hard it rains.</summary>
    public bool IsAtRest { get; set; }

    /// <summary>Whether any signal is evidence at this reading.</summary>
    public bool HasEvidence => _noted != 0;

    /// <summary>The strongest <see cref="Vote(Signal)"/> at this reading.</summary>
    public float TopVote { get; private set; }

    /// <summary>The strongest evidence of the sudden signals at this reading.</summary>
    public float Sudden { get; private set; }

    /// <summary>The strongest evidence of the lasting signals at this reading.</summary>
    public float Lasting { get; private set; }

    public Fence this[Signal signal] => _fences[signal - _first];

    /// <summary>How high a signal gets by habit, the open block included.</summary>
    public double Reach(Signal signal) => Math.Max(this[signal].Height, _peaks[(int)signal]);

    /// <summary>The value of a signal that is evidence.</summary>
    public double Value(Signal signal) => _values[(int)signal];

    /// <summary>The signal's value at this reading over its bar, less what the crowd explains.</summary>
    public double Evidence(Signal signal) => (_noted & signal.Bit) == 0 ? 0 : _evidence[(int)signal];

    /// <summary>What a sudden signal counts for where other features move with it, which the crowd does not explain.</summary>
    public double Vote(Signal signal) => signal.IsSudden ? Evidence(signal) * _discounts[(int)signal] : 0;

    /// <summary>The value at which a signal's evidence is 1 in a stream of one feature. It is infinite while too little is known.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Bar(Signal signal) => _bars[(int)signal];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear() => (_noted, TopVote, Sudden, Lasting) = (0, 0, 0, 0);

    /// <summary>Starts a reading that is measured.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Begin()
    {
        if (_readings++ >= _blockEnd)
        {
            CloseBlock();
        }
    }

    /// <summary>Judges a value and learns it. The slack is added to its bar.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Measure(Signal signal, double value, double slack = 0)
    {
        if (signal.IsJump || signal == Signal.Noisy || !IsAtRest)
        {
            Learn(signal, value);
        }

        Judge(signal, value, slack);
    }

    /// <summary>Takes a value into the fence alone. A wait is learnt only when it is over, or it would raise its own bar.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Learn(Signal signal, double value) => _peaks[(int)signal] = float.MaxNative(_peaks[(int)signal], (float)value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Judge(Signal signal, double value, double slack = 0)
    {
        var bar = _bars[(int)signal] + slack;
        if (value > Tuning.LeastEvidence * (signal.IsSudden ? bar : bar * _discounts[(int)signal]))
        {
            Note(signal, value, (float)double.MinNative(1e20, value / bar));
        }
    }

    /// <summary>Follows a change in the signals' unit.</summary>
    public void Stretch(double factor)
    {
        Array.ForEach(_fences, fence => fence.Stretch(factor));
        foreach (ref var peak in _peaks)
        {
            peak *= peak > 0 ? (float)factor : 1;
        }

        SetBars();
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct => Exchange(ref state, _first, _first + _fences.Length - 1);

    /// <summary>Exchanges some of the signals. Formats 2 and 3 had them in groups, each with a count of its own.</summary>
    public void Exchange<T>(ref T state, Signal first, Signal last)
        where T : IStateFields, allows ref struct
    {
        state.Count(ref _readings);
        state.Count(ref _blockEnd);
        state.Numbers(_peaks[(int)first..((int)last + 1)]);
        for (var signal = first; signal <= last; signal++)
        {
            this[signal].Exchange(ref state);
        }

        SetBars();
    }

    // The first blocks double in length.
    private static double YouthOf(Fence fence)
    {
        var (readings, blocks) = ((long)Tuning.FirstBlock, fence.Blocks - 1);
        for (; blocks > 0 && readings < Tuning.Block; blocks--)
        {
            readings *= 2;
        }

        return 1 + (Tuning.Youth / (readings + (Tuning.Block * Math.Max(0, blocks))));
    }

    private void Note(Signal signal, double value, float vote)
    {
        var evidence = vote / _discounts[(int)signal];
        (_values[(int)signal], _evidence[(int)signal]) = (Math.Min((float)value, StateWriter.LargestNumber), evidence);
        _noted |= signal.Bit;
        if (signal.IsSudden)
        {
            (Sudden, TopVote) = (float.MaxNative(Sudden, evidence), float.MaxNative(TopVote, vote));
        }
        else
        {
            Lasting = float.MaxNative(Lasting, evidence);
        }
    }

    private void CloseBlock()
    {
        for (var index = 0; index < _fences.Length; index++)
        {
            ref var peak = ref _peaks[(int)_first + index];
            if (!IsInFault || (_first + index).IsSudden)
            {
                _fences[index].Close(peak);
                peak = Unmeasured;
            }
        }

        _blockEnd += Math.Min(_blockEnd, Tuning.Block);
        SetBars();
    }

    private void SetBars()
    {
        Youth = YouthOf(_fences[0]);
        if (_first == Signal.JumpUp)
        {
            var (up, down) = (this[Signal.JumpUp], this[Signal.JumpDown]);
            (Noise, Stir) = (this[Signal.Noisy].Typical, up.Typical + down.Typical > 0 ? 0 : Math.Max(up.Record, down.Record));
        }

        var doublings = BitOperations.Log2((uint)Crowd);
        for (var index = 0; index < _fences.Length; index++)
        {
            var (fence, signal) = (_fences[index], _first + index);
            var (rule, youth) = (SignalRule.Of(signal), signal.IsLoss ? Youth : YouthOf(fence));

            // A young fence of novelty rests on a young kernel, so the doubt counts twice.
            youth *= signal == Signal.Novelty ? youth : 1;
            var floor = signal.IsMove ? Tuning.Mirrored * youth * this[signal.Opposite].Typical : rule.Floor;
            var tail = fence.Tail(signal.IsMove ? Math.Max(floor, Noise) : floor);
            var bar = youth * rule.Margin * Math.Max(floor, fence.Height) * (rule.NeedsOrder ? 1 + tail : 1);

            // A feature that hops between levels at random will sometimes stay at one, and that is no shift.
            bar = signal.IsMove && !signal.IsJump ? Math.Max(bar, Noise) : bar;
            var isKnown = fence.Blocks >= (signal.IsJump || signal is Signal.Reset or >= Signal.Novelty ? 1 : Tuning.LeastBlocks);
            _bars[(int)signal] = isKnown ? (float)Math.Max(bar, 1e-37) : float.PositiveInfinity;

            // The more erratic a signal's peaks are, the further the highest of many goes. One that needs order has paid once.
            tail = signal.IsLoss ? 0 : signal.IsSlow ? tail + Tuning.SlowTail : Math.Max(0, tail - Tuning.SteadyTail);
            _discounts[(int)signal] = (float)(1 + (Tuning.Chance * tail * Math.Max(0, doublings - (rule.NeedsOrder ? 1 : 0))));
        }
    }

    [InlineArray((int)Signal.Silence + 1)]
    private struct PerSignal
    {
        private float _first;
    }
}
