using System.Text;
using System.Text.Unicode;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Findings;
using Microsoft.AspNetCore.Http;

namespace IdkS.Service.Api;

internal sealed class RejectsHandler(RejectStore rejects)
{
    public async Task<IResult> ListAsync(HttpRequest request, CancellationToken cancellation)
    {
        var paging = new Paging(request.Query, "rejects");
        var (items, next) = await rejects.ListAsync(new RowRange(paging.Limit, paging.Start), cancellation);
        var readable = items.Select(reject => new
        {
            reject.Id,
            reject.Reason,
            reject.ReceivedAt,
            reject.Partition,
            reject.Sequence,
            Size = reject.Body.Length,
            Body = Encoding.UTF8.GetString(reject.Body.Span),
            BodyBase64 = Utf8.IsValid(reject.Body.Span) ? null : Convert.ToBase64String(reject.Body.Span),
            reject.PartitionKey,
            reject.Properties,
            reject.SystemProperties,
        });
        return paging.Ok(readable, next);
    }
}
