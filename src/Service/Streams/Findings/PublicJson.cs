using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace IdkS.Service.Streams.Findings;

/// <summary>The JSON of the API and of posts, which must not depend on how a host has set up its own.</summary>
internal static class PublicJson
{
    public static readonly JsonSerializerOptions Options = new(JsonSerializerOptions.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { HideStoredOnly } },
    };

    private static void HideStoredOnly(JsonTypeInfo type)
    {
        foreach (var property in type.Properties.Where(one => one.AttributeProvider?.IsDefined(typeof(StoredOnlyAttribute), false) == true))
        {
            property.ShouldSerialize = (_, _) => false;
        }
    }
}
