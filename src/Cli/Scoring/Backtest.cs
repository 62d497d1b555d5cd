using System.Collections.Concurrent;
using IdkS.Service.Rules;
using IdkS.Service.Streams.Samples;
using IdkS.Telemetry.Files;

namespace IdkS.Cli.Scoring;

/// <summary>Takes a file through both stages: each stream's own detector, and then its group and the incidents.</summary>
/// <remarks>A row of the first device may be judged against the last in the file, so the rows of many streams wait for its end.</remarks>
internal sealed class Backtest(ReadingFile file, Method method, DetectorOptions options, RuleBook rules)
{
    public FileFleet Fleet { get; } = new(new(rules, _ => options));

    /// <inheritdoc cref="StreamScorers.Observer"/>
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
        using var scorers = new StreamScorers(options, rules, samples) { Observer = Observer };
        using var held = new HeldRows();
        using var early = file.Progress is null ? null : new EarlyComparison(Fleet);
        var (passedOver, runsTold) = (new ConcurrentQueue<FileRow>(), 0);
        var rows = new ReadAhead<FileRow>(file.Read(passedOver.Enqueue), isPipe: file.Progress is null);
        try
        {
            foreach (var batch in rows.Batches())
            {
                foreach (var scored in scorers.Score(batch))
                {
                    Fleet.Hear(scored);
                    held.Add(scored);
                }

                rows.Size = Math.Max(ReadAhead<FileRow>.LeastSize, scorers.BatchSize);
                Settle(now: batch is [.., var last] ? last.Reading.Time ?? DateTimeOffset.MinValue : null);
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

        void Settle(DateTimeOffset? now)
        {
            while (passedOver.TryDequeue(out var row))
            {
                held.Add(PassedOver(row));
            }

            scorers.SpoolSamples(now);
            early?.Add(samples.Merge([], firstRun: runsTold));
            runsTold = samples.Runs;
        }

        bool Release(bool areLast)
        {
            Settle(now: null);
            var verdicts = early?.Finish();
            if (early is not null && verdicts is null)
            {
                Fleet.Restart();
            }

            Fleet.Hear(verdicts ?? Fleet.Compare(new ReadAhead<Sample>(samples.Merge([])).Batches().SelectMany(batch => batch), areLast));
            samples.Clear();
            var isWanted = held.Drain().All(scored => take(Fleet.Complete(scored)));
            OnPause?.Invoke();
            return isWanted;
        }
    }
}
