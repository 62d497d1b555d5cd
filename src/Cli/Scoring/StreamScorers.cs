using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using IdkS.Service.Rules;
using IdkS.Service.Streams.Samples;
using IdkS.Telemetry.Files;

namespace IdkS.Cli.Scoring;

/// <summary>Scores the streams of a file on every core. One core takes all of a stream's rows, so its model stays in that cache.</summary>
internal sealed class StreamScorers(DetectorOptions options, RuleBook rules, SampleSpool spool) : IDisposable
{
    /// <summary>The kernel's tables make a detector faster, and five times as large. Later streams wait on disk between batches.</summary>
    public const int LiveStreams = 100;

    private const int RowsPerTurn = 256, MostValuesInBatch = 3_000_000, SamplesPerRun = 4096;

    private readonly Dictionary<string, StreamRows> _streams = [];
    private readonly DetectorShelf _shelf = new();
    private readonly List<StreamRows> _streamOf = [];
    private Outcome[] _outcomes = [];
    private int _widest;

    /// <summary>Takes each reading as soon as it is scored, while its detector is still at it. That leaves one core to score.</summary>
    public Action<ScoredRow>? Observer { get; init; }

    /// <summary>Enough rows that fetching each model is worth it, as far as memory allows.</summary>
    public int BatchSize => Math.Min(RowsPerTurn * _streams.Count, MostValuesInBatch / (16 + _widest));

    /// <returns>The rows in their order, without their detectors.</returns>
    public IEnumerable<ScoredRow> Score(List<FileRow> rows)
    {
        var (turns, taken) = (Deal(rows), -1);
        Parallel.For(0, Observer is null ? Environment.ProcessorCount : 1, _ =>
        {
            List<Sample> samples = [];
            for (int next; (next = Interlocked.Increment(ref taken)) < turns.Count;)
            {
                Score(turns[next], CollectionsMarshal.AsSpan(rows), samples);
            }

            spool.Park(samples);
        });
        _widest = turns.Aggregate(_widest, (widest, turn) => Math.Max(widest, turn.Widest));
        for (var place = 0; place < rows.Count; place++)
        {
            var (normality, score, notable) = _outcomes[_streamOf[place].NextOutcome++];
            yield return notable?.Value ?? new(rows[place], normality, score, Anomaly: null);
        }
    }

    /// <summary>Spools the samples that streams have held back.</summary>
    /// <inheritdoc cref="RuledStream.MoveSamples" path="/param"/>
    public void SpoolSamples(DateTimeOffset? now)
    {
        List<Sample> latest = [];
        foreach (var turn in _streams.Values)
        {
            turn.Stream.MoveSamples(latest, now);
        }

        spool.Park(latest);
    }

    public void Dispose() => _shelf.Dispose();

    /// <summary>Gives each stream its rows. Each stream's outcomes lie together, so that no two cores write to one cache line.</summary>
    private List<StreamRows> Deal(List<FileRow> rows)
    {
        List<StreamRows> turns = [];
        _streamOf.Clear();
        foreach (ref var row in CollectionsMarshal.AsSpan(rows))
        {
            var turn = CollectionsMarshal.GetValueRefOrAddDefault(_streams, row.Reading.Stream, out _) ??=
                new(new(rules.For(row.Reading.Stream, options), new()), IsLive: _streams.Count <= LiveStreams);
            if (turn.Places.Count == 0)
            {
                turns.Add(turn);
            }

            turn.Places.Add(_streamOf.Count);
            _streamOf.Add(turn);
        }

        _outcomes = _outcomes.Length < rows.Count ? new Outcome[rows.Capacity] : _outcomes;
        for (int index = 0, first = 0; index < turns.Count; first += turns[index++].Places.Count)
        {
            turns[index].NextOutcome = first;
        }

        return turns;
    }

    private void Score(StreamRows turn, Span<FileRow> rows, List<Sample> samples)
    {
        // This also fetches the rows from memory, many at once, where scoring would wait for each in turn.
        foreach (var place in turn.Places)
        {
            turn.Widest = Math.Max(turn.Widest, rows[place].Reading.Values.Length);
        }

        var (stream, next) = (turn.Stream, turn.NextOutcome);
        stream.Detector ??= turn.Shelved.Length > 0 ? _shelf.Take(turn.Shelved) : new(options);
        stream.Detector.Frugal = !turn.IsLive;
        foreach (var place in turn.Places)
        {
            var scored = stream.Score(rows[place]);
            Observer?.Invoke(scored);
            _outcomes[next++] = new(scored.Normality, scored.Score, scored.News is null ? null : new(scored with { Detector = null }));
        }

        stream.MoveSamples(samples, now: rows[turn.Places[^1]].Reading.Time ?? DateTimeOffset.MinValue);
        turn.Places = [];
        if (samples.Count >= SamplesPerRun)
        {
            spool.Park(samples);
        }

        // An observer holds on to the detectors that it has seen.
        if (!turn.IsLive && Observer is null)
        {
            (turn.Shelved, stream.Detector) = (_shelf.Put(stream.Detector, turn.Shelved), null);
        }
    }

    /// <summary>A stream, and its rows in the batch at hand.</summary>
    private sealed record StreamRows(RuledStream Stream, bool IsLive)
    {
        public List<int> Places { get; set; } = [];

        public int NextOutcome { get; set; }

        public int Widest { get; set; }

        public DetectorShelf.Place Shelved { get; set; }
    }

    /// <summary>What became of a row. Few rows have more than their scores.</summary>
    private readonly record struct Outcome(double? Normality, double? Score, StrongBox<ScoredRow>? Notable);
}
