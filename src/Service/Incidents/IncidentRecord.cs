using IdkS.Episodes;
using IdkS.Service.Streams.Findings;
using IdkS.Web;

namespace IdkS.Service.Incidents;

/// <summary>The episodes that are one event, as they are stored and served.</summary>
/// <param name="Id">That of its first episode.</param>
/// <param name="Group">The one that most of its streams are in; null if they are in none.</param>
/// <param name="Groups">All of those, up to <see cref="MostListed"/>. Only a silence can have several.</param>
/// <param name="StartedAt">When its first episode was received.</param>
/// <param name="LastJoinedAt">When its latest episode was.</param>
/// <param name="ResolvedAt">Null while any of its episodes goes on.</param>
/// <param name="Streams">The worst first, up to <see cref="MostListed"/>.</param>
/// <param name="Episode">The id of its most severe episode, which is one of the first stream's.</param>
internal sealed record IncidentRecord(
    string Id,
    string? Group,
    IReadOnlyList<string> Groups,
    string Title,
    DateTime StartedAt,
    DateTime LastJoinedAt,
    DateTime? ResolvedAt,
    double Severity,
    int StreamCount,
    IReadOnlyList<string> Streams,
    int EpisodeCount,
    string Episode,
    bool Muted,
    EpisodeStatus Status = EpisodeStatus.Open,
    string? Note = null)
{
    public const int MostListed = 20;

    /// <summary>Null while it goes on. It is still off if any of its episodes is.</summary>
    public Outcome? Outcome
    {
        get => ResolvedAt is null ? null : field ?? IdkS.Episodes.Outcome.Recovered;
        init;
    }

    /// <summary>The incident that an episode makes by itself.</summary>
    public static IncidentRecord Of(EpisodeRecord only) => new(
        only.Id,
        Group: null,
        Groups: [],
        $"{only.Stream}: {AnomalySentence.Of(only.AsDetected(), isBrief: true)}",
        only.StartedAt,
        only.StartedAt,
        only.ResolvedAt,
        only.Severity,
        StreamCount: 1,
        [only.Stream],
        EpisodeCount: 1,
        only.Id,
        only.Muted)
    {
        Outcome = only.Outcome,
    };
}

/// <summary>An incident and all its episodes, as their rows have them.</summary>
internal sealed record StoredIncident(IncidentRecord Record, IReadOnlyList<EpisodeRecord> Episodes);
