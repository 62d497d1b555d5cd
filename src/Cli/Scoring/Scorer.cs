using System.Runtime.InteropServices;
using IdkS.Service.Rules;
using IdkS.Telemetry.Files;

namespace IdkS.Cli.Scoring;

internal enum Method
{
    Auto,
    Paper,
    Retrain,
    Offline,
}

/// <summary>Scores rows with a model for each stream, and returns them in the order in which they came.</summary>
internal static class Scorer
{
    public static IEnumerable<ScoredRow> Score(IEnumerable<FileRow> rows, Method method, DetectorOptions options, RuleBook? rules = null) =>
        method switch
        {
            Method.Paper => ScoreInSteps(rows, PaperMethod.Paper, options),
            Method.Retrain => ScoreInSteps(rows, PaperMethod.Retrain, options),
            Method.Offline => ScoreInSteps(rows, PaperMethod.Offline, options),
            _ => ScoreOnArrival(rows, options, rules ?? RuleBook.Empty),
        };

    /// <summary>An iterator, so that each pass over the result has detectors of its own.</summary>
    private static IEnumerable<ScoredRow> ScoreOnArrival(IEnumerable<FileRow> rows, DetectorOptions options, RuleBook rules)
    {
        Dictionary<string, RuledStream> streams = [];
        foreach (var row in rows)
        {
            var id = row.Reading.Stream;
            var stream = CollectionsMarshal.GetValueRefOrAddDefault(streams, id, out _) ??=
                new(rules.For(id, options), sampler: null) { Detector = new(options) };
            yield return stream.Score(row);
        }
    }

    /// <summary>
    /// The paper's methods score a reading only once its step is full, so each row waits for that and for the rows before it.
    /// </summary>
    private static IEnumerable<ScoredRow> ScoreInSteps(IEnumerable<FileRow> rows, PaperMethod method, DetectorOptions options)
    {
        Dictionary<string, (PaperScorer Scorer, Queue<double> Normalities)> streams = [];
        Queue<FileRow> waiting = [];
        IEnumerable<ScoredRow> Ready()
        {
            while (waiting.TryPeek(out var row) && streams[row.Reading.Stream].Normalities.TryDequeue(out var normality))
            {
                yield return new(waiting.Dequeue(), normality, 1 - normality, null);
            }
        }

        foreach (var row in rows)
        {
            if (!streams.TryGetValue(row.Reading.Stream, out var stream))
            {
                streams.Add(row.Reading.Stream, stream = (new(method, options), []));
            }

            waiting.Enqueue(row);
            Enqueue(stream.Normalities, stream.Scorer.Add(row.Reading.Names, row.Reading.Values));
            foreach (var scored in Ready())
            {
                yield return scored;
            }
        }

        foreach (var (scorer, normalities) in streams.Values)
        {
            Enqueue(normalities, scorer.Finish());
        }

        foreach (var scored in Ready())
        {
            yield return scored;
        }
    }

    private static void Enqueue(Queue<double> queue, ReadOnlySpan<double> values)
    {
        foreach (var value in values)
        {
            queue.Enqueue(value);
        }
    }
}
