using System.Text.Json.Serialization;
using IdkS.Alarms;
using IdkS.Learning;
using IdkS.Settings;
using IdkS.Telemetry;

namespace IdkS.Service.Rules;

/// <summary>Has the last word on a stream's alarms: it adds what the rules forbid, drops what is normal, and makes episodes.</summary>
/// <remarks>It is stored as JSON in the stream's ledger.</remarks>
internal sealed class Referee
{
    /// <summary>With more, the oldest is given up, so that sensors which are dead for good cannot fill the ledger.</summary>
    public const int MostOpen = 16;

    public Excursions Excursions { get; set; } = [];

    public Normals Normals { get; set; } = [];

    /// <summary>The one with the latest anomaly comes last.</summary>
    public List<OpenEpisode> Episodes { get; set; } = [];

    /// <summary>Those that the reading judged last has ended.</summary>
    [JsonIgnore]
    public List<OpenEpisode> Ended { get; } = [];

    /// <summary>The only episode that format 3 could have open.</summary>
    [JsonPropertyName("open")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public OpenEpisode? Former { get; set; }

    /// <summary>The anomaly for a pause that has passed what is allowed.</summary>
    public static Anomaly Silence(string feature, double last, double seconds, double allowed) =>
        new(Severity.Of(seconds / allowed), 0, [new(feature, last, last, 1)])
        {
            Kind = AnomalyKind.Silent,
            Duration = TimeSpan.FromSeconds(seconds),
        };

    /// <param name="isPauseNews">False if the pause before this reading has been reported already, or followed history.</param>
    /// <param name="detector">The one that gave the verdict.</param>
    /// <param name="now">When the reading was received.</param>
    /// <returns>The verdict that stands. Its anomaly, if it has one, belongs to the last of <see cref="Episodes"/>.</returns>
    public Verdict Judge(in Reading reading, Verdict verdict, Policy policy, bool isPauseNews, Detector detector, DateTime? now)
    {
        var isExcused = verdict.Anomaly is { Kind: AnomalyKind.Silent, Duration: var pause }
            && (!isPauseNews || pause?.TotalSeconds <= policy.SilentAfterSeconds);
        var found = isExcused ? null : verdict.Anomaly;
        var anomaly = Excursions.Check(reading, policy) ?? (found is null || Normals.Cover(found) ? null : found);

        // A frozen detector finds a lasting fault anew in each run, and that is still one episode.
        var gap = Tuning.EpisodeGap + (policy.Options.IsFrozen ? Detector.FrozenRun : 0);
        var joined = anomaly is null ? null : Join(anomaly, verdict.Reading, policy.IsMuted, gap, now);
        Ended.Clear();
        for (var index = Episodes.Count - 1; index >= 0; index--)
        {
            if (Episodes[index] is var episode && episode != joined)
            {
                episode.Follow(Excursions, detector, now);
                if ((episode.Features.Count == 0 && episode.Quiet >= gap) || (index == 0 && Episodes.Count > MostOpen))
                {
                    Ended.Add(episode);
                    Episodes.RemoveAt(index);
                }
            }
        }

        return joined is null ? verdict with { Anomaly = null } : Scored(verdict, anomaly! with { Episode = joined.FirstReading });
    }

    /// <summary>An anomaly always has its scores. One that no kernel has judged lies in no sphere.</summary>
    public static Verdict Scored(Verdict verdict, Anomaly anomaly) => new(
        verdict.Reading, verdict.Normality ?? Assessment.Unplaced.Normality, verdict.Score ?? Assessment.Unplaced.Score, anomaly);

    /// <summary>An anomaly belongs with those just before it, or else with its feature's fault.</summary>
    private OpenEpisode Join(Anomaly anomaly, long reading, bool isMuted, int gap, DateTime? now)
    {
        var feature = anomaly.Kind == AnomalyKind.Silent ? null : anomaly.Features[0].Name;
        var episode = Episodes.FindLast(open => open.IsMuted == isMuted && (open.Quiet < gap || open.Features.Contains(feature!)))
            ?? new() { FirstReading = reading, IsMuted = isMuted };
        Episodes.Remove(episode);
        Episodes.Add(episode);
        episode.Take(anomaly, now);
        return episode;
    }
}
