using IdkS.Signals;
using IdkS.State;

namespace IdkS.Alarms;

/// <summary>Learns how near to their bars a stream's features move by chance. Of many, or of erratic ones, some always do.</summary>
/// <remarks>
/// It learns the second strongest feature of each block. So one feature's faults do not raise it, and one feature has none.
/// </remarks>
internal sealed class StreamFence
{
    /// <summary>How many times this fence one feature must reach. The strongest of many is seldom further ahead by chance.</summary>
    private const double Margin = 1.5;

    private readonly Fence _fence = new(Fence.Often);
    private double _strongest;
    private double _runnerUp;
    private int _leader;

    /// <summary>What the evidence of one feature alone is divided by.</summary>
    public double Bar { get; private set; } = 1;

    public void Learn(int feature, double evidence) => (_strongest, _runnerUp, _leader) =
        feature == _leader ? (Math.Max(_strongest, evidence), _runnerUp, _leader)
        : evidence > _strongest ? (evidence, _strongest, feature)
        : (_strongest, Math.Max(_runnerUp, evidence), _leader);

    public void EndReading(long row)
    {
        if ((row + 1) % Blocks.Length == 0)
        {
            _fence.Close((float)_runnerUp);
            (_strongest, _runnerUp) = (0, 0);
            SetBar();
        }
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        _fence.Exchange(ref state);
        state.Number(ref _strongest);
        state.Number(ref _runnerUp);
        state.Count(ref _leader, byte.MaxValue);
        SetBar();
    }

    private void SetBar() => Bar = _fence.Blocks < Blocks.LeastForAverages ? 1 : Math.Max(1, Margin * _fence.Habit);
}
