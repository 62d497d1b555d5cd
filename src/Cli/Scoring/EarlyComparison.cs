using System.Collections.Concurrent;
using IdkS.Service.Streams.Findings;
using IdkS.Service.Streams.Samples;

namespace IdkS.Cli.Scoring;

/// <summary>Compares a file's groups while it is still being scored. That holds only if it turns out to be in time order.</summary>
internal sealed class EarlyComparison : IDisposable
{
    private readonly BlockingCollection<IEnumerable<Sample>> _batches = [];
    private readonly Task<Outbox> _verdicts;
    private DateTime _latest;
    private bool _isVoid;

    public EarlyComparison(FileFleet fleet) => _verdicts = Task.Factory.StartNew(
        () => fleet.Compare(_batches.GetConsumingEnumerable().SelectMany(batch => batch).TakeWhile(IsInOrder), areLast: true),
        default,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);

    /// <param name="samples">A batch's, in the order of their times.</param>
    public void Add(IEnumerable<Sample> samples) => _batches.Add(samples);

    /// <returns>Null if the samples must be sorted, and compared afresh.</returns>
    public Outbox? Finish()
    {
        _batches.CompleteAdding();
        var verdicts = _verdicts.GetAwaiter().GetResult();
        return _isVoid ? null : verdicts;
    }

    public void Dispose()
    {
        _isVoid = true;
        _batches.CompleteAdding();
        Task.WaitAny(_verdicts);
        _batches.Dispose();
    }

    private bool IsInOrder(Sample sample)
    {
        if (sample.Time < _latest)
        {
            _isVoid = true;
        }

        _latest = sample.Time;
        return !_isVoid;
    }
}
