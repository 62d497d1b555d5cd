using System.Runtime.InteropServices;
using IdkS.Service.Groups;
using IdkS.Service.Incidents;
using IdkS.Service.Rules;
using IdkS.Service.Streams.Findings;
using IdkS.Service.Streams.Samples;

namespace IdkS.Cli.Scoring;

/// <summary>The service's second stage over a file: it compares the streams with their peers, and numbers the incidents.</summary>
internal sealed class FileFleet(Policies policies)
{
    private const int LeastSamplesPerPass = 1024;

    private readonly IncidentBook _book = new([]);
    private readonly Dictionary<OpenIncident, int> _numbers = [];
    private readonly List<EpisodeNews> _news = [];
    private readonly Dictionary<string, Queue<AnomalyRecord>> _verdicts = [];

    // Own episodes are numbered by their first readings, so these count downwards.
    private readonly Dictionary<string, long> _peerEpisodes = [];

    public Fleet Fleet { get; private set; } = NewFleet();

    /// <summary>Those that no rule has muted, in the order of their numbers.</summary>
    public IEnumerable<IncidentRecord> Incidents => _numbers.Keys.Select(incident => incident.ToRecord());

    public void Hear(in ScoredRow scored)
    {
        if (scored.News is { } news)
        {
            _news.AddRange(news);
        }
    }

    /// <param name="samples">In the order of their times.</param>
    /// <param name="areLast">Whether the input has ended, so that every round is complete.</param>
    public Outbox Compare(IEnumerable<Sample> samples, bool areLast)
    {
        var (outbox, added, heardUntil) = (Outbox.Empty(), 0, DateTime.MinValue);
        foreach (var sample in samples)
        {
            if (++added > Math.Max(LeastSamplesPerPass, 4 * Fleet.Devices.Count))
            {
                added = 0;
                Fleet.Compare(_ => heardUntil, policies, outbox);
            }

            Fleet.Add(sample, policies, outbox);
            heardUntil = sample.Time.AddTicks(-1);
        }

        Fleet.Compare(_ => areLast ? DateTime.MaxValue : heardUntil, policies, outbox);
        return outbox;
    }

    /// <summary>Forgets what has been compared.</summary>
    public void Restart() => Fleet = NewFleet();

    /// <summary>Takes the verdicts of a comparison.</summary>
    public void Hear(Outbox outbox)
    {
        _news.AddRange(EpisodeNews.AllIn(outbox));
        foreach (var (verdict, _, _, _) in outbox.Findings)
        {
            (CollectionsMarshal.GetValueRefOrAddDefault(_verdicts, verdict.Stream, out _) ??= []).Enqueue(verdict);
            _peerEpisodes.TryAdd(verdict.Episode, ~_peerEpisodes.Count);
        }
    }

    /// <summary>
    /// Gives a row its incident. A verdict of its group stands on it too, or on the stream's next row that has no anomaly.
    /// </summary>
    public ScoredRow Complete(ScoredRow scored)
    {
        if (_news.Count > 0)
        {
            GatherIncidents();
        }

        if (scored is { Record: null, IsPassedOver: false } && _verdicts.Count > 0
            && _verdicts.GetValueOrDefault(scored.Row.Reading.Stream) is { Count: > 0 } waiting
            && waiting.Peek().Time <= scored.Row.Reading.Time)
        {
            var verdict = waiting.Dequeue();
            scored = scored.With(verdict.AsDetected() with { Episode = _peerEpisodes[verdict.Episode] }, verdict);
        }

        return scored.Record is { Muted: false } record ? scored with { Incident = _numbers[_book.Find(record.Episode)!] } : scored;
    }

    private static Fleet NewFleet() => new([], []) { MostCellWidth = int.MaxValue };

    private void GatherIncidents()
    {
        foreach (var news in EpisodeNews.InOrder(_news, news => news))
        {
            var receiver = policies.At(news.Episode.Stream, news.Onset?.Anomaly.Time, receivedAt: null).Receiver;
            if (_book.Take(news, receiver) is { Worst.Muted: false } incident)
            {
                _numbers.TryAdd(incident, _numbers.Count + 1);
            }
        }

        _news.Clear();
    }
}
