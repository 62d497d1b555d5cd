using IdkS.Service.Storage.Findings;
using IdkS.Telemetry;
using Microsoft.AspNetCore.Http;

namespace IdkS.Service.Api;

internal sealed class AnomaliesHandler(AnomalyStore anomalies)
{
    public async Task<IResult> ListAsync(HttpRequest request, CancellationToken cancellation)
    {
        var query = request.Query;
        var paging = new Paging(query, "anomalies");
        var (items, next) = await anomalies.ListAsync(query.Text("stream", Limits.IdLength), paging.Filtered(query), cancellation);
        return paging.Ok(items, next);
    }
}
