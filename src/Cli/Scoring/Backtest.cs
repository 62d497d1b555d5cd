using System.Collections.Concurrent;
using IdkS.Service.Rules;
using IdkS.Telemetry.Files;

namespace IdkS.Cli.Scoring;

/// <summary>Takes a file through both stages: each stream's own detector, and then its group and the incidents.</summary>
/// <remarks>A row of the first device may be judged against the last in the file, so the rows of many streams wait for its end.</remarks>
internal sealed class Backtest(ReadingFile file, Method method, DetectorOptions options, RuleBook rules)
{
    public FileFleet Fleet { get; } = new(new(rules, _ => options));

    /// <summary>
    /// Takes each reading as soon as it is scored, while its detector is still at it. That leaves only one core to score.
    /// </summary>
    public Action<ScoredRow>? Observer { get; init; }

    /// <summary>Called when a pipe has paused, after all its rows so far have been taken.</summary>
    public Action? OnPause { get; init; }

    /// <param name="take">Gets every row, and says whether more are wanted.</param>
    public void Run(Func<ScoredRow, bool> take)
    {
        if (method == Method.Auto && file.HasStreams)
        {
            RunMany(take);
            return;
        }

        foreach (var scored in Scorer.Score(file.Read(passOver: row => take(PassedOver(row))), method, options, rules))
        {
            Observer?.Invoke(scored);
            Fleet.Hear(scored);
            if (!take(Fleet.Complete(scored)))
            {
                return;
            }
        }
    }

    private static ScoredRow PassedOver(FileRow row) => new(row, null, null, null) { IsPassedOver = true };

    private void RunMany(Func<ScoredRow, bool> take)
    {
        using var samples = new SampleSpool();
        using var held = new HeldRows();
        var (scorers, passedOver) = (new StreamScorers(options, rules, hasGroups: true), new ConcurrentQueue<FileRow>());
        try
        {
            foreach (var batch in ReadAhead.Batches(file.Read(passedOver.Enqueue), isPipe: file.Progress is null))
            {
                foreach (var scored in Observer is null ? scorers.Score(batch) : batch.Select(scorers.Score))
                {
                    Observer?.Invoke(scored);
                    Fleet.Hear(scored);
                    held.Add(scored);
                    samples.Add(scored.Sample);
                }

                HoldPassedOver();
                if (batch.Count == 0 && !Release(areLast: false))
                {
                    return;
                }
            }
        }
        catch (BadFileException)
        {
            Release(areLast: true);
            throw;
        }

        Release(areLast: true);

        void HoldPassedOver()
        {
            while (passedOver.TryDequeue(out var row))
            {
                held.Add(PassedOver(row));
            }
        }

        bool Release(bool areLast)
        {
            HoldPassedOver();
            scorers.TakeSamples().ToList().ForEach(samples.Add);
            Fleet.Compare(ReadAhead.Of(samples.Drain()), areLast);
            var isWanted = ReadAhead.Of(held.Drain()).All(scored => take(Fleet.Complete(scored)));
            OnPause?.Invoke();
            return isWanted;
        }
    }
}
