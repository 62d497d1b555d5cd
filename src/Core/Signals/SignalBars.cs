using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using IdkS.State;

namespace IdkS.Signals;

/// <summary>Some consecutive signals, each with the bar that it must pass. A signal's evidence is its value over its bar.</summary>
/// <remarks>A reading is measured between <see cref="Clear"/> and <see cref="Learn"/>, and only the latter moves a bar.</remarks>
internal sealed class SignalBars
{
    /// <summary>Noise gets this near its bar in most blocks, so less is no evidence.</summary>
    public const double LeastEvidence = 0.5;

    /// <summary>The share of an ordinary move that is allowed the other way: what has only risen so far may yet fall.</summary>
    private const double MirroredShare = 0.25;

    /// <summary>What each doubling of the features adds to a lone signal's bar, for each unit of its tail.</summary>
    private const double DiscountPerDoubling = 0.45;

    /// <summary>The tail of Gaussian noise, which needs no discount.</summary>
    private const double GaussianTail = 0.3;

    /// <summary>Added to the tail of a feature's slow signals, whose fences have seen few independent peaks.</summary>
    private const double SlowTail = 4;

    private const float Unmeasured = -1;

    private readonly Signal _first;
    private readonly Fence[] _fences;

    // What is learnt, and what follows from it.
    private PerSignal _peaks;
    private PerSignal _bars;
    private PerSignal _discounts;
    private long _readings;
    private long _blockEnd = Blocks.FirstLength;

    // The reading at hand.
    private PerSignal _toLearn;
    private PerSignal _values;
    private PerSignal _evidence;
    private int _noted;

    public SignalBars(Signal first, Signal last)
    {
        _first = first;
        _fences = [.. Enumerable.Range((int)first, last - first + 1).Select(signal => new Fence(SignalRule.Of((Signal)signal).Depth))];
        ((Span<float>)_peaks).Fill(Unmeasured);
        Clear();
        SetBars();
    }

    /// <summary>How many readings have been learnt.</summary>
    public long Readings => _readings;

    /// <summary>How many features the stream has. Of many, the strongest reaches further by chance.</summary>
    public int FeatureCount
    {
        get;
        set
        {
            field = value;
            SetBars();
        }
    }

    /// <inheritdoc cref="Blocks.Youth"/>
    public double Youth { get; private set; }

    /// <summary>The step between readings that the feature reaches in a typical block.</summary>
    public double Noise { get; private set; }

    /// <summary>The largest jump of a feature that rests in a typical block, and 0 for any other.</summary>
    public double LargestJumpFromRest { get; private set; }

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

    /// <summary>The signal's value at this reading over its bar, less what chance gives one of many features.</summary>
    public double Evidence(Signal signal) => (_noted & signal.Bit) == 0 ? 0 : _evidence[(int)signal];

    /// <summary>What a sudden signal counts for where other features move with it, which is no chance.</summary>
    public double Vote(Signal signal) => signal.IsSudden ? Evidence(signal) * _discounts[(int)signal] : 0;

    /// <summary>The value at which a signal's evidence is 1 in a stream of one feature. It is infinite while too little is known.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Bar(Signal signal) => _bars[(int)signal];

    /// <summary>Starts a reading.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        (_noted, TopVote, Sudden, Lasting) = (0, 0, 0, 0);
        foreach (ref var four in MemoryMarshal.Cast<float, Vector128<float>>((Span<float>)_toLearn))
        {
            four = Vector128.Create(Unmeasured);
        }
    }

    /// <summary>Weighs a value, and keeps it to be learnt. The slack is added to its bar.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Measure(Signal signal, double value, double slack = 0)
    {
        Keep(signal, value);
        Weigh(signal, value, slack);
    }

    /// <summary>Keeps a value to be learnt. A wait is kept only when it is over, or it would raise its own bar.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Keep(Signal signal, double value) => _toLearn[(int)signal] = (float)value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Weigh(Signal signal, double value, double slack = 0)
    {
        var bar = _bars[(int)signal] + slack;
        if (value > LeastEvidence * (signal.IsSudden ? bar : bar * _discounts[(int)signal]))
        {
            Note(signal, value, (float)double.MinNative(1e20, value / bar));
        }
    }

    /// <summary>Leaves a signal's value at this reading unlearnt.</summary>
    public void Withhold(Signal signal) => _toLearn[(int)signal] = Unmeasured;

    /// <summary>Takes the values that were kept into the open block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Learn()
    {
        var values = MemoryMarshal.Cast<float, Vector128<float>>((Span<float>)_toLearn);
        var peaks = MemoryMarshal.Cast<float, Vector128<float>>((Span<float>)_peaks);
        for (var index = 0; index < peaks.Length; index++)
        {
            peaks[index] = Vector128.MaxNative(peaks[index], values[index]);
        }

        _readings++;
    }

    /// <summary>Moves the bars, if the open block is full.</summary>
    /// <param name="isInFault">The blocks of lasting signals then stay open, so that a fault does not vouch for itself.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CloseFullBlock(bool isInFault)
    {
        if (_readings >= _blockEnd)
        {
            CloseBlock(isInFault);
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
        where T : IStateFields, allows ref struct
    {
        state.Count(ref _readings);
        state.Count(ref _blockEnd);
        state.Numbers(((Span<float>)_peaks).Slice((int)_first, _fences.Length));
        foreach (var fence in _fences)
        {
            fence.Exchange(ref state);
        }

        SetBars();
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

    private void CloseBlock(bool isInFault)
    {
        for (var index = 0; index < _fences.Length; index++)
        {
            ref var peak = ref _peaks[(int)_first + index];
            if (!isInFault || (_first + index).IsSudden)
            {
                _fences[index].Close(peak);
                peak = Unmeasured;
            }
        }

        _blockEnd += Math.Min(_blockEnd, Blocks.Length);
        SetBars();
    }

    private void SetBars()
    {
        Youth = Blocks.Youth(_fences[0].Blocks);
        if (_first == Signal.JumpUp)
        {
            var (up, down) = (this[Signal.JumpUp], this[Signal.JumpDown]);
            Noise = this[Signal.Noisy].Typical;
            LargestJumpFromRest = up.Typical + down.Typical > 0 ? 0 : Math.Max(up.Record, down.Record);
        }

        var doublings = BitOperations.Log2((uint)FeatureCount);
        for (var index = 0; index < _fences.Length; index++)
        {
            var (fence, signal) = (_fences[index], _first + index);
            var (rule, youth) = (SignalRule.Of(signal), signal.IsLoss ? Youth : Blocks.Youth(fence.Blocks));

            // A young fence of novelty rests on a young kernel, so the doubt counts twice.
            youth *= signal == Signal.Novelty ? youth : 1;
            var floor = signal.IsMove ? MirroredShare * youth * this[signal.Opposite].Typical : rule.Floor;
            var tail = fence.Tail(signal.IsMove ? Math.Max(floor, Noise) : floor);
            var bar = youth * rule.Margin * Math.Max(floor, fence.Height) * (rule.NeedsOrder ? 1 + tail : 1);

            // A feature that hops between levels at random will sometimes stay at one, and that is no shift.
            bar = signal.IsMove && !signal.IsJump ? Math.Max(bar, Noise) : bar;
            var isKnown = fence.Blocks >= (signal.IsJump || signal is Signal.Reset or Signal.Novelty ? 1 : Blocks.LeastForAverages);
            _bars[(int)signal] = isKnown ? (float)Math.Max(bar, 1e-37) : float.PositiveInfinity;

            // The more erratic a signal's peaks are, the further the highest of many goes. One that needs order has paid once.
            tail = signal.IsLoss ? 0 : signal.IsSlow ? tail + SlowTail : Math.Max(0, tail - GaussianTail);
            _discounts[(int)signal] = (float)(1 + (DiscountPerDoubling * tail * Math.Max(0, doublings - (rule.NeedsOrder ? 1 : 0))));
        }
    }

    /// <summary>Whole vectors of four.</summary>
    [InlineArray((int)Signal.Novelty + 1)]
    private struct PerSignal
    {
        private float _first;
    }
}
