using Microsoft.AspNetCore.Http;

namespace IdkS.Service.Api;

/// <param name="Path">What follows <c>/api/</c>.</param>
internal sealed record ApiRoute(string Method, string Path, Func<IServiceProvider, HttpRequest, Task<IResult>> Handle)
{
    /// <summary>Whether the Function app asks for a key.</summary>
    public bool NeedsKey { get; init; } = true;
}
