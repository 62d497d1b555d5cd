using System.Runtime.CompilerServices;
using IdkS.State;

namespace IdkS.Signals;

/// <summary>Some consecutive signals, each with its fence. It notes those that come near their bar at the present reading.</summary>
internal sealed class Panel
{
    public const int BlockLength = 100;

    private const int FirstBlockLength = 32;
    private const int Signals = (int)Signal.Silence + 1;
    private const float Unmeasured = -1;

    private readonly Signal _first;
    private readonly Fence[] _fences;
    private PerSignal _peaks;
    private PerSignal _bars;
    private PerSignal _values;
    private long _readings;
    private long _blockEnd = FirstBlockLength;
    private double _youth;

    public Panel(Signal first, Signal last)
    {
        _first = first;
        _fences = [.. Enumerable.Range((int)first, last - first + 1).Select(signal => new Fence(SignalRule.Of((Signal)signal)))];
        ((Span<float>)_peaks).Fill(Unmeasured);
        SetBars();
    }

    /// <summary>A bit for each signal that is worth a closer look.</summary>
    public int Noted { get; private set; }

    public double Youth => _youth;

    public long Readings => _readings;

    public Fence this[Signal signal] => _fences[signal - _first];

    /// <summary>Starts a reading. The first blocks are short, so that a new stream soon has fences.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Begin()
    {
        Noted = 0;
        if (_readings++ >= _blockEnd)
        {
            CloseBlock();
        }
    }

    public void Forget() => Noted = 0;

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
        if ((float)value > _bars[(int)signal] * (float)Tune.Notice)
        {
            (_values[(int)signal], Noted) = ((float)value, Noted | (1 << (int)signal));
        }
    }

    public double Value(Signal signal) => _values[(int)signal];

    /// <summary>A signal's bar, were none of its peaks under a floor.</summary>
    public double Bar(Signal signal, double floor = 0) => Math.Max(_bars[(int)signal], floor * this[signal].Rule.Margin * _youth);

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
        foreach (ref var peak in _peaks)
        {
            peak = Math.Min(peak, StateWriter.LargestNumber);
        }

        state.Count(ref _readings);
        state.Count(ref _blockEnd);
        state.Numbers(((Span<float>)_peaks).Slice((int)_first, _fences.Length));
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
        // The fewer readings the peaks come from, the further they may be from the worst that is ordinary.
        _youth = 1 + (Tune.Youth / Math.Max(1, _blockEnd - Math.Min(_blockEnd / 2, BlockLength)));
        for (var index = 0; index < _fences.Length; index++)
        {
            var (fence, signal) = (_fences[index], _first + index);
            var bar = fence.Blocks < (signal is >= Signal.Drift and <= Signal.Missing ? Tune.LeastBlocks : 1) ? double.PositiveInfinity : Math.Max(fence.Bar(), fence.Rule.Floor * fence.Rule.Margin);
            _bars[(int)signal] = (float)(bar * _youth * (fence.Rule.Caution > 0 ? 1 + (fence.Rule.Caution * fence.Tail(fence.Rule.Floor + 1e-30)) : 1));
        }
    }

    [InlineArray(Signals)]
    private struct PerSignal
    {
        private float _first;
    }
}
