using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using IdkS.Service.Rules;
using IdkS.Service.Streams.Samples;
using IdkS.Telemetry.Files;

namespace IdkS.Cli.Scoring;

/// <summary>Scores the streams of a file on every core. One core takes all of a stream's rows, so its model stays in that cache.</summary>
internal sealed class StreamScorers(DetectorOptions options, RuleBook rules) : IDisposable
{
    /// <summary>The kernel's tables make a detector faster, and ten times as large. Later streams wait on disk between batches.</summary>
    public const int LiveStreams = 100;

    private const int RowsPerTurn = 256, MostValuesInBatch = 5_000_000, SamplesPerRun = 4096;

    private readonly Dictionary<string, Turn> _streams = [];
    private readonly SampleSpool _samples = new();
    private readonly DetectorShelf _shelf = new();
    private Outcome[] _outcomes = [];
    private int _widest;

    /// <summary>Takes each reading as soon as it is scored, while its detector is still at it. That leaves one core to score.</summary>
    public Action<ScoredRow>? Observer { get; init; }

    /// <summary>Enough rows that fetching each model is worth it, as far as memory allows.</summary>
    public int BatchSize => Math.Min(RowsPerTurn * _streams.Count, MostValuesInBatch / (16 + _widest));

    /// <returns>The rows in their order, without their detectors.</returns>
    public IEnumerable<ScoredRow> Score(List<FileRow> rows)
    {
        var (turns, taken) = (Sort(rows), -1);
        Parallel.For(0, Observer is null ? Environment.ProcessorCount : 1, _ =>
        {
            List<Sample> samples = [];
            for (int next; (next = Interlocked.Increment(ref taken)) < turns.Count;)
            {
                Score(turns[next], CollectionsMarshal.AsSpan(rows), samples);
            }

            _samples.Park(samples);
        });
        for (var place = 0; place < rows.Count; place++)
        {
            var (_, normality, score, notable) = _outcomes[place];
            yield return notable?.Value ?? new(rows[place], normality, score, Anomaly: null);
        }
    }

    /// <summary>What the groups have yet to be told, in the order of its times.</summary>
    public IEnumerable<Sample> TakeSamples()
    {
        List<Sample> latest = [];
        foreach (var turn in _streams.Values)
        {
            turn.Stream.MoveSamples(latest, kept: 0);
        }

        return _samples.Drain(latest);
    }

    public void Dispose()
    {
        _samples.Dispose();
        _shelf.Dispose();
    }

    /// <summary>Chains each stream's rows together.</summary>
    private List<Turn> Sort(List<FileRow> rows)
    {
        List<Turn> turns = [];
        _outcomes = _outcomes.Length < rows.Count ? new Outcome[rows.Capacity] : _outcomes;
        for (var place = 0; place < rows.Count; place++)
        {
            var (id, _, _, values) = CollectionsMarshal.AsSpan(rows)[place].Reading;
            var turn = CollectionsMarshal.GetValueRefOrAddDefault(_streams, id, out _) ??=
                new(new(rules.For(id, options), new()), IsLive: _streams.Count <= LiveStreams);
            if (turn.Rows++ == 0)
            {
                turns.Add(turn);
                turn.First = turn.Last = place;
            }

            (_outcomes[turn.Last].Next, turn.Last, _widest) = (place, place, Math.Max(_widest, values.Length));
        }

        return turns;
    }

    private void Score(Turn turn, Span<FileRow> rows, List<Sample> samples)
    {
        var stream = turn.Stream;
        stream.Detector ??= turn.Shelved.Length > 0 ? _shelf.Take(turn.Shelved) : new(options);
        stream.Detector.Frugal = !turn.IsLive;
        for (var place = turn.First; turn.Rows > 0; turn.Rows--, place = _outcomes[place].Next)
        {
            var scored = stream.Score(rows[place]);
            Observer?.Invoke(scored);
            ref var outcome = ref _outcomes[place];
            (outcome.Normality, outcome.Score) = (scored.Normality, scored.Score);
            outcome.Notable = scored is { Record: null, News: null } ? null : new(scored with { Detector = null });
        }

        stream.MoveSamples(samples, kept: 1);
        if (samples.Count >= SamplesPerRun)
        {
            _samples.Park(samples);
        }

        // An observer holds on to the detectors that it has seen.
        if (!turn.IsLive && Observer is null)
        {
            (turn.Shelved, stream.Detector) = (_shelf.Put(stream.Detector, turn.Shelved), null);
        }
    }

    /// <summary>A stream, and its rows in the batch at hand.</summary>
    private sealed record Turn(RuledStream Stream, bool IsLive)
    {
        public int First { get; set; }

        public int Last { get; set; }

        public int Rows { get; set; }

        public DetectorShelf.Place Shelved { get; set; }
    }

    /// <summary>What became of a row, and the place of its stream's next one. Few rows have more than their scores.</summary>
    private record struct Outcome(int Next, double? Normality, double? Score, StrongBox<ScoredRow>? Notable);
}
