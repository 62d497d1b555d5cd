using IdkS.Service.Rules;
using IdkS.Service.Streams.Findings;

namespace IdkS.Service.Api;

/// <summary>What an operator says of an episode. A field that is left out stays as it was.</summary>
internal sealed record Review(EpisodeStatus? Status, bool HasNote, string? Note)
{
    public const int NoteLength = 2000;

    public static Review Read(JsonFields json)
    {
        var review = json.Finish(new Review(json["status"]?.Choice<EpisodeStatus>(), json.Has("note"), json["note"]?.Text(0, NoteLength)));
        return review is { Status: null, HasNote: false } ? throw json.Bad("status", "is required, unless there is a 'note'") : review;
    }

    public EpisodeRecord ApplyTo(EpisodeRecord episode) =>
        episode with { Status = Status ?? episode.Status, Note = HasNote ? Note : episode.Note };
}
