using System.Text.Json;
using IdkS.Service.Storage.Findings;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.Findings;
using IdkS.Telemetry;
using Microsoft.AspNetCore.Http;

namespace IdkS.Service.Api;

internal sealed class EpisodesHandler(EpisodeStore episodes, EpisodeBackfill backfill, NormalMarks marks)
{
    public async Task<IResult> ListAsync(HttpRequest request, CancellationToken cancellation)
    {
        var query = request.Query;
        var (paging, stream) = (new Paging(query, "episodes"), query.Text("stream", Limits.IdLength));
        var having = EpisodeStore.Having(query.Choice<EpisodeStatus>("status"), query.Flag("ongoing"));
        var range = paging.Filtered(query) with { Where = having };
        await backfill.EnsureAsync(cancellation);
        var (items, next) = await episodes.ListAsync(stream, range, cancellation);
        return paging.Ok(items, next);
    }

    public async Task<IResult> GetAsync(HttpRequest request, CancellationToken cancellation) =>
        ApiJson.Ok(await FindAsync(request.Query, cancellation));

    /// <remarks>The stream is told first, so an episode that shows a status has its effect. A repeat completes a failed request.</remarks>
    public async Task<IResult> ReviewAsync(HttpRequest request, CancellationToken cancellation)
    {
        var review = await request.ReadJsonAsync(Review.Read, cancellation);
        var episode = await FindAsync(request.Query, cancellation);
        var displaced = review.Status == EpisodeStatus.Normal ? await marks.MarkAsync(episode, cancellation) : [];
        if (review.Status is not (null or EpisodeStatus.Normal))
        {
            await marks.TakeBackAsync(episode, cancellation);
        }

        var reviewed = await episodes.ReviewAsync(episode.Stream, episode.Id, review.ApplyTo, cancellation) ?? throw Unknown();
        var answer = JsonSerializer.SerializeToNode(reviewed, PublicJson.Options)!;
        if (displaced.Count > 0)
        {
            answer["displaced"] = JsonSerializer.SerializeToNode(displaced);
        }

        return ApiJson.Ok(answer);
    }

    private static BadHttpRequestException Unknown() => new("That stream has no such episode.", StatusCodes.Status404NotFound);

    private async Task<EpisodeRecord> FindAsync(IQueryCollection query, CancellationToken cancellation)
    {
        var (stream, id) = (query.Required("stream", Limits.IdLength), query.Required("id", Limits.IdLength));
        await backfill.EnsureAsync(cancellation);
        return (RowKeys.IsAnomaly(id) ? await episodes.FindAsync(stream, id, cancellation) : null) ?? throw Unknown();
    }
}
