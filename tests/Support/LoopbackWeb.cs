using System.Net;
using IdkS.Cli.Serving;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace IdkS.Tests.Support;

/// <summary>A web server on a free loopback port, which gives every request to one handler.</summary>
internal sealed class LoopbackWeb(WebApplication web) : IAsyncDisposable
{
    public Uri Address { get; } = new(web.Urls.Single());

    public static async Task<LoopbackWeb> StartAsync(RequestDelegate handler, HttpProtocols protocol = HttpProtocols.Http1)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.Services.AddSingleton<IHostLifetime, OwnedLifetime>();
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Limits.MaxRequestBodySize = null;
            kestrel.Limits.MinRequestBodyDataRate = null;
            kestrel.Listen(IPAddress.Loopback, 0, endpoint => endpoint.Protocols = protocol);
        });
        var web = builder.Build();
        web.Run(handler);
        await web.StartAsync();
        return new LoopbackWeb(web);
    }

    public ValueTask DisposeAsync() => web.DisposeAsync();
}
