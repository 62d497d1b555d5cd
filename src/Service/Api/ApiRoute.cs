using Microsoft.AspNetCore.Http;

namespace IdkS.Service.Api;

/// <param name="Path">What follows <c>/api/</c>.</param>
/// <param name="NeedsKey">Whether the Function app asks for a key.</param>
internal sealed record ApiRoute(string Method, string Path, bool NeedsKey, Func<IServiceProvider, HttpRequest, Task<IResult>> Handle);
