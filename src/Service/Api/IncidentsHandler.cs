using IdkS.Service.Answers;
using IdkS.Service.Rules;
using IdkS.Service.Storage.Findings;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.Findings;
using IdkS.Telemetry;
using Microsoft.AspNetCore.Http;

namespace IdkS.Service.Api;

internal sealed class IncidentsHandler(IncidentStore incidents, IncidentAnswers answers)
{
    public async Task<IResult> ListAsync(HttpRequest request, CancellationToken cancellation)
    {
        var query = request.Query;
        var (paging, group) = (new Paging(query, "incidents"), query.Text("group", RuleJson.GroupLength));
        var having = EpisodeStore.Having(query.Choice<EpisodeStatus>("status"), query.Flag("ongoing"));
        var (items, next) = await incidents.ListAsync(paging.Filtered(query) with { Where = having }, cancellation);
        return paging.Ok(items.Where(incident => group is null || incident.Groups.Contains(group)), next);
    }

    public async Task<IResult> GetAsync(HttpRequest request, CancellationToken cancellation) =>
        ApiJson.Ok(await incidents.FindAsync(IdIn(request), cancellation) ?? throw Unknown());

    public async Task<IResult> ReviewAsync(HttpRequest request, CancellationToken cancellation)
    {
        var review = await request.ReadJsonAsync(Review.Read, cancellation);
        return ApiJson.Ok(await answers.GiveAsync(IdIn(request), review, cancellation) ?? throw Unknown());
    }

    private static string IdIn(HttpRequest request) =>
        request.Query.Required("id", Limits.IdLength) is var id && RowKeys.IsAnomaly(id) ? id : throw Unknown();

    private static BadHttpRequestException Unknown() => new("There is no such incident.", StatusCodes.Status404NotFound);
}
