using IdkS.Service.Api;
using IdkS.Tests.Support;
using Microsoft.AspNetCore.Http;

namespace IdkS.Web.Tests;

/// <summary>Plays the Functions host in front of a site: a route that needs a key answers a bare 401 without the right header.</summary>
internal static class KeyFront
{
    public const string Key = "a-test_key==";

    private static readonly HttpClient Http = new();

    public static Task<LoopbackWeb> StartAsync(Site site) => LoopbackWeb.StartAsync(async context =>
    {
        var (request, response) = (context.Request, context.Response);
        var isOpen = HttpApi.Routes.Any(route => !route.NeedsKey && request.Path == $"/api/{route.Path}");
        if (!isOpen && request.Headers["x-functions-key"] != Key)
        {
            response.StatusCode = StatusCodes.Status401Unauthorized;
            return;
        }

        var target = new Uri(site.Address, request.Path + request.QueryString);
        using var forwarded = new HttpRequestMessage(new HttpMethod(request.Method), target);
        using var answer = await Http.SendAsync(forwarded);
        response.StatusCode = (int)answer.StatusCode;
        response.ContentType = answer.Content.Headers.ContentType?.ToString();
        await answer.Content.CopyToAsync(response.Body);
    });
}
