using System.Text.Json;
using IdkS.Episodes;
using IdkS.Service.Rules;
using IdkS.Service.Streams.Episodes;
using IdkS.Service.Streams.Findings;
using IdkS.Service.Streams.State;

namespace IdkS.Service.Legacy;

/// <summary>Completes a stream's ledger that was stored in formats 1 to 4.</summary>
/// <remarks>
/// Format 1 had no head, and format 2 no options in its tail. Up to format 2 episodes were not stored, up to format 3 a ledger did not
/// tell how its features were named, and up to format 4 silences, limits and a detector's alarms each had episodes of their own kind.
/// </remarks>
internal static class LedgerUpgrade
{
    /// <param name="ledger">All that today's format reads of the JSON.</param>
    /// <exception cref="JsonException">The rest is damaged.</exception>
    public static void Complete(Ledger ledger, ReadOnlySpan<byte> json, int version)
    {
        var (referee, ongoing, latest, isSilent) = JsonSerializer.Deserialize(json, FormerJson.Default.FormerLedger)!;
        var (book, excursions) = (ledger.Episodes, referee?.Excursions ?? []);
        ledger.IsInherited |= version < 4 && ledger.LearningSince is not null;
        AddMarks(book, referee?.Normals ?? []);
        foreach (var (feature, excursion) in excursions.Where(entry => entry.Value.Inside == 0))
        {
            ledger.Excursions[feature] = excursion.IsAbove;
        }

        foreach (var open in Whole(referee?.Episodes ?? []))
        {
            if (Whole(ongoing ?? []).Find(record => record.Id == open.Id) is { } record)
            {
                var faults = Whole(open.Features ?? []).Select(feature => FaultOf(record, feature, excursions.ContainsKey(feature)));
                AddEpisode(book, record, open, [.. faults], ledger.LastReceivedAt);
            }
        }

        if (latest is not null && isSilent)
        {
            AddEpisode(book, latest, new(latest.Reading, latest.Id, null, 0, null), [FaultOf(latest, "", isLimit: false)], null);
        }
        else if (latest is not null && referee?.Open is { } open)
        {
            AddQuietEpisode(book, latest, open.FirstReading, open.Quiet);
        }
    }

    /// <summary>Adds an episode that is open only to the anomalies that follow it closely.</summary>
    public static void AddQuietEpisode(EpisodeBook book, EpisodeRecord record, long firstReading, long quiet) =>
        AddEpisode(book, record, new(firstReading, record.Id, null, quiet, record.LastAt), [], null);

    /// <summary>Only a silence was excused for a length of time.</summary>
    public static void AddMarks(EpisodeBook book, List<Likeness> marks) =>
        book.Normals.AddRange(Whole(marks).Select(mark => mark.Kind == AnomalyKind.Silent ? mark : mark with { Seconds = 0 }));

    /// <param name="now">When the stream was last heard.</param>
    public static void AddEpisode(EpisodeBook book, EpisodeRecord record, FormerOpenEpisode open, List<FeatureFault> faults, DateTime? now)
    {
        if (faults is [])
        {
            faults.Add(FaultOf(record, MainCauseOf(record).Name, isLimit: false));
            faults[0].OrdinaryReadings =
                FeatureFault.RecoveryReadings - (int)Math.Clamp(EpisodeTracker.Gap - open.Quiet, 1, EpisodeTracker.Gap);
        }

        faults.ForEach(fault => (fault.Age, fault.OrdinarySince) = ((now - record.StartedAt)?.TotalSeconds ?? 0, open.OrdinarySince));
        book.Records.Add(record);
        book.Tracker.Open.Add(new()
        {
            FirstReading = open.FirstReading,
            Audience = record.Muted ? Audience.Muted : Audience.Everyone,
            Id = record.Id,
            Quiet = open.Quiet,
            Faults = faults,
        });
    }

    /// <summary>Only an episode's most severe anomaly was known. Of another feature, its next reading tells.</summary>
    public static FeatureFault FaultOf(EpisodeRecord record, string feature, bool isLimit)
    {
        var isMain = (feature == MainCauseOf(record).Name || record.Kind == AnomalyKind.Silent)
            && isLimit == (record.Kind == AnomalyKind.Limit);
        var cause = record.Features.FirstOrDefault(one => one.Name == feature);
        return new()
        {
            Kind = isMain || record.Kind == AnomalyKind.Peers ? record.Kind : isLimit ? AnomalyKind.Limit : AnomalyKind.Value,
            Feature = feature,
            Value = cause.Value,
            Expected = cause.Expected,
            Severity = record.Severity,
            Seconds = isMain ? record.DurationSeconds : null,
            FaultyReadings = record.Anomalies,
        };
    }

    private static Contribution MainCauseOf(EpisodeRecord record) =>
        record.Features is [var main, ..] ? main : throw new JsonException("An episode has no cause.");

    private static List<T> Whole<T>(List<T> items) =>
        items.Exists(item => item is null) ? throw new JsonException("A list has holes.") : items;
}
