using IdkS.Service.Rules;

namespace IdkS.Service.Streams.Findings;

/// <summary>What an operator says of an episode or an incident. A field that is left out stays as it was.</summary>
internal sealed record Review(EpisodeStatus? Status, bool HasNote, string? Note)
{
    public const int NoteLength = 2000;

    public static Review Read(JsonFields json)
    {
        var review = json.Finish(new Review(json["status"]?.Choice<EpisodeStatus>(), json.Has("note"), json["note"]?.Text(0, NoteLength)));
        return review is { Status: null, HasNote: false } ? throw json.Bad("status", "is required, unless there is a 'note'") : review;
    }

    /// <summary>This review, as a later one amends it.</summary>
    public Review Then(Review later) => new(later.Status ?? Status, HasNote || later.HasNote, later.HasNote ? later.Note : Note);

    public EpisodeRecord ApplyTo(EpisodeRecord episode) =>
        episode with { Status = Status ?? episode.Status, Note = HasNote ? Note : episode.Note };
}
