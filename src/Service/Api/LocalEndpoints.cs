using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace IdkS.Service.Api;

internal static class LocalEndpoints
{
    /// <summary>Serves all of <c>/api</c> from an ASP.NET Core host, with no keys, and takes events by POST.</summary>
    public static void MapIdkS(this IEndpointRouteBuilder endpoints)
    {
        var api = endpoints.ServiceProvider.GetRequiredService<HttpApi>();
        endpoints.Map("/api/{**path}", async context =>
        {
            var result = await api.HandleAsync(HttpApi.LocalRoutes, context.GetRouteValue("path") as string ?? "", context.Request);
            await result.ExecuteAsync(context);
        });
    }
}
