using System.Runtime.CompilerServices;
using IdkS.State;

namespace IdkS.Signals;

/// <summary>Some consecutive signals, each with its fence. It notes those that come near their bar at the present reading.</summary>
internal sealed class Panel
{
    public const int BlockLength = 100;

    /// <summary>A signal under this share of its bar is no evidence at all.</summary>
    public const float Notice = 0.6f;

    private const int FirstBlockLength = 32;

    // A jump, a fall or a signal of the whole stream is judged after one block. The other signals need this many.
    private const int LeastBlocks = 6;

    private const float Unmeasured = -1;

    private readonly Signal _first;
    private readonly Fence[] _fences;
    private PerSignal _peaks;
    private PerSignal _bars;
    private PerSignal _values;
    private long _readings;
    private long _blockEnd = FirstBlockLength;

    public Panel(Signal first, Signal last)
    {
        _first = first;
        _fences = [.. Enumerable.Range((int)first, last - first + 1).Select(signal => new Fence(SignalRule.Of((Signal)signal)))];
        ((Span<float>)_peaks).Fill(Unmeasured);
        SetBars();
    }

    /// <summary>A bit for each signal that is worth a closer look.</summary>
    public int Noted { get; private set; }

    public long Readings => _readings;

    /// <summary>What the bars are raised by. The fewer readings the peaks come from, the less they say of what is ordinary.</summary>
    public double Youth { get; private set; }

    public Fence this[Signal signal] => _fences[signal - _first];

    /// <summary>Starts a reading that is measured. The first blocks are short, so that a new stream soon has fences.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Begin()
    {
        if (_readings++ >= _blockEnd)
        {
            CloseBlock();
        }
    }

    public void ClearNotes() => Noted = 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Measure(Signal signal, double value)
    {
        Learn(signal, value);
        Test(signal, value);
    }

    /// <summary>Takes a value into the fence alone. A duration is learnt only when it is over, or it would raise its own bar.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Learn(Signal signal, double value) => _peaks[(int)signal] = float.MaxNative(_peaks[(int)signal], (float)value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Test(Signal signal, double value)
    {
        if ((float)value > Notice * _bars[(int)signal])
        {
            (_values[(int)signal], Noted) = (Math.Min((float)value, StateWriter.LargestNumber), Noted | (1 << (int)signal));
        }
    }

    /// <summary>The value of a signal that is noted.</summary>
    public double Value(Signal signal) => _values[(int)signal];

    /// <summary>The value at which a signal's evidence is 1. It is infinite while too little is known.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Bar(Signal signal) => _bars[(int)signal];

    /// <summary>Follows a change in the signals' unit.</summary>
    public void Stretch(double factor)
    {
        foreach (var fence in _fences)
        {
            fence.Stretch(factor);
        }

        foreach (ref var peak in _peaks)
        {
            peak *= peak > 0 ? (float)factor : 1;
        }

        SetBars();
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        var peaks = ((Span<float>)_peaks).Slice((int)_first, _fences.Length);
        foreach (ref var peak in peaks)
        {
            peak = Math.Min(peak, StateWriter.LargestNumber);
        }

        state.Count(ref _readings);
        state.Count(ref _blockEnd);
        state.Numbers(peaks);
        foreach (var fence in _fences)
        {
            fence.Exchange(ref state);
        }

        SetBars();
    }

    private void CloseBlock()
    {
        for (var index = 0; index < _fences.Length; index++)
        {
            ref var peak = ref _peaks[(int)_first + index];
            _fences[index].Close(Math.Min(peak, StateWriter.LargestNumber));
            peak = Unmeasured;
        }

        _blockEnd += Math.Min(_blockEnd, BlockLength);
        SetBars();
    }

    private void SetBars()
    {
        var learnt = Math.Max(1, _blockEnd - Math.Min(_blockEnd / 2, BlockLength));
        Youth = 1 + (2.5 * FirstBlockLength / learnt);
        for (var index = 0; index < _fences.Length; index++)
        {
            var (fence, rule, signal) = (_fences[index], _fences[index].Rule, _first + index);
            var isKnown = fence.Blocks >= (signal.IsJump || signal is Signal.Reset or >= Signal.Novelty ? 1 : LeastBlocks);
            var order = rule.NeedsOrder ? 1 + fence.Tail(rule.Floor) : 1;
            var bar = isKnown ? Youth * order * Math.Max(fence.Bar(), rule.Margin * rule.Floor) : double.PositiveInfinity;
            _bars[(int)signal] = (float)bar;
        }
    }

    [InlineArray((int)Signal.Silence + 1)]
    private struct PerSignal
    {
        private float _first;
    }
}
