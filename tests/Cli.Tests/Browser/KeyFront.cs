using IdkS.Service.Api;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace IdkS.Cli.Tests.Browser;

/// <summary>Plays the Functions host in front of a site: a route that needs a key answers a bare 401 without the right header.</summary>
internal sealed class KeyFront(WebApplication app) : IAsyncDisposable
{
    public const string Key = "a-test_key==";

    private static readonly HttpClient Http = new();

    public Uri Dashboard => new($"{app.Urls.Single()}/api/dashboard");

    public static async Task<KeyFront> StartAsync(Site site)
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        builder.Logging.ClearProviders();
        var app = builder.Build();
        foreach (var route in HttpApi.Routes)
        {
            app.MapMethods($"/api/{route.Path}", [route.Method], context => route.NeedsKey && context.Request.Headers["x-functions-key"] != Key
                ? Results.Unauthorized().ExecuteAsync(context)
                : ForwardAsync(context, site));
        }

        await app.StartAsync();
        return new KeyFront(app);
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private static async Task ForwardAsync(HttpContext context, Site site)
    {
        using var request = new HttpRequestMessage(new HttpMethod(context.Request.Method), new Uri(site.Address, context.Request.Path + context.Request.QueryString));
        using var response = await Http.SendAsync(request);
        context.Response.StatusCode = (int)response.StatusCode;
        context.Response.ContentType = response.Content.Headers.ContentType?.ToString();
        await response.Content.CopyToAsync(context.Response.Body);
    }
}
