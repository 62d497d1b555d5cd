using System.Text;
using IdkS.Web;
using Microsoft.AspNetCore.Http;

namespace IdkS.Service.Api;

/// <summary>The dashboard: one response that holds no data, and so needs no key.</summary>
internal static class DashboardPage
{
    private static readonly SelfContainedPage Page = SelfContainedPage.Dashboard();
    private static readonly byte[] Html = Encoding.UTF8.GetBytes(Page.Render());

    public static IResult Serve(HttpRequest request)
    {
        var headers = request.HttpContext.Response.Headers;
        headers.ContentSecurityPolicy = $"{Page.Policy}; frame-ancestors 'none'";
        headers.CacheControl = "no-cache";
        headers["Referrer-Policy"] = "no-referrer";
        return Results.Bytes(Html, "text/html; charset=utf-8");
    }
}
