using IdkS.Service.Storage.Findings;
using IdkS.Service.Streams.Findings;

namespace IdkS.Service.Answers;

/// <summary>Gives an episode an operator's answer.</summary>
/// <remarks>The stream is told first, so an episode that shows a status has its effect. A repeat completes a failed attempt.</remarks>
internal sealed class EpisodeAnswers(EpisodeStore episodes, NormalMarks marks)
{
    /// <returns>The episode, or null if it is gone; and the ids of those that are no longer normal for want of room.</returns>
    public async Task<(EpisodeRecord? Episode, List<string> Displaced)> GiveAsync(
        EpisodeRecord episode, Review review, CancellationToken cancellation)
    {
        var displaced = review.Status == EpisodeStatus.Normal ? await marks.MarkAsync(episode, cancellation) : [];
        if (review.Status is not (null or EpisodeStatus.Normal))
        {
            await marks.TakeBackAsync(episode, cancellation);
        }

        return (await episodes.ReviewAsync(episode.Stream, episode.Id, review.ApplyTo, cancellation), displaced);
    }
}
