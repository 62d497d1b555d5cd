using System.Text.Json;
using System.Text.Json.Serialization;

namespace IdkS.Service.Streams.Findings;

/// <summary>The JSON of the API and of posts, which must not depend on how a host has set up its own.</summary>
internal static class PublicJson
{
    public static readonly JsonSerializerOptions Options = new(JsonSerializerOptions.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };
}
