using Microsoft.AspNetCore.Http;

namespace IdkS.Service.Api;

internal static class OpenApiDocument
{
    public static IResult Serve(HttpRequest _) =>
        Results.Stream(typeof(OpenApiDocument).Assembly.GetManifestResourceStream("openapi.json")!, "application/json; charset=utf-8");
}
