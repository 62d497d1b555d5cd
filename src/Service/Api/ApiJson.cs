using IdkS.Service.Streams.Findings;
using Microsoft.AspNetCore.Http;

namespace IdkS.Service.Api;

internal static class ApiJson
{
    public static IResult Ok<T>(T value) => Results.Json(value, PublicJson.Options);
}
