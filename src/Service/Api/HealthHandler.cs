using IdkS.Service.Storage.Account;
using Microsoft.AspNetCore.Http;

namespace IdkS.Service.Api;

internal sealed class HealthHandler(StorageLayout storage)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    /// <summary>Asks both services for something that is not there, which is the cheapest call that needs access.</summary>
    public async Task<IResult> CheckAsync(HttpRequest _, CancellationToken cancellation)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(Patience);
        await Task.WhenAll(
            storage.Blobs.ReadAsync("health", deadline.Token),
            storage.Recent.ContainsAsync("health", "health", deadline.Token));
        return ApiJson.Ok(new { Status = "healthy" });
    }
}
