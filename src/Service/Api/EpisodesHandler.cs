using System.Text.Json;
using IdkS.Service.Answers;
using IdkS.Service.Storage.Findings;
using IdkS.Service.Storage.Legacy;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.Findings;
using IdkS.Telemetry;
using Microsoft.AspNetCore.Http;

namespace IdkS.Service.Api;

internal sealed class EpisodesHandler(
    EpisodeStore episodes, IncidentStore incidents, EpisodeBackfill backfill, EpisodeAnswers answers, IncidentAnswers incidentAnswers)
{
    public async Task<IResult> ListAsync(HttpRequest request, CancellationToken cancellation)
    {
        var query = request.Query;
        var (paging, stream) = (new Paging(query, "episodes"), query.Text("stream", Limits.IdLength));
        var having = EpisodeStore.Having(query.Choice<EpisodeStatus>("status"), query.Flag("ongoing"));
        var range = paging.Filtered(query) with { Where = having };
        if (query.Text("incident", Limits.IdLength) is { } id)
        {
            if ((RowKeys.IsAnomaly(id) ? await incidents.FindAsync(id, cancellation) : null) is not { } incident)
            {
                return paging.Ok<EpisodeRecord>([], next: null);
            }

            range = EpisodeStore.Within(range, incident);
        }

        await backfill.EnsureAsync(cancellation);
        var (items, next) = await episodes.ListAsync(stream, range, cancellation);
        return paging.Ok(items, next);
    }

    public async Task<IResult> GetAsync(HttpRequest request, CancellationToken cancellation) =>
        ApiJson.Ok(await FindAsync(request.Query, cancellation));

    public async Task<IResult> ReviewAsync(HttpRequest request, CancellationToken cancellation)
    {
        var review = await request.ReadJsonAsync(Review.Read, cancellation);
        var episode = await FindAsync(request.Query, cancellation);
        var (reviewed, displaced) = await answers.GiveAsync(episode, review, cancellation);
        await incidentAnswers.AnswerIfAloneAsync(reviewed ?? throw Unknown(), review, cancellation);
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
