using System.Collections.Frozen;
using IdkS.Telemetry.Json;

namespace IdkS.Telemetry;

/// <summary>Every <see cref="IShape"/> in this assembly, in an order that is the same on every machine.</summary>
internal static class ShapeCatalog
{
    private static readonly IShape[] All =
    [
        .. typeof(IShape).Assembly.GetTypes()
            .Where(type => type.IsClass && type.IsAssignableTo(typeof(IShape)))
            .OrderBy(type => type.Name, StringComparer.Ordinal)
            .Select(type => (IShape)Activator.CreateInstance(type)!)
            .OrderBy(shape => shape.IsGeneral),
    ];

    public static FrozenSet<string> Markers { get; } =
        All.SelectMany(shape => shape.Markers).ToFrozenSet(StringComparer.OrdinalIgnoreCase);

    public static bool TryRead(JsonValue value, Origin origin, Decoding decoding)
    {
        foreach (var shape in value.IsContainer ? All : [])
        {
            if (shape.Since <= origin.Release && shape.TryRead(value, origin, decoding))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>True of most items of a list, which then need not be offered to each shape.</summary>
    public static bool IsPlain(JsonValue item) =>
        item.Kind == JsonKind.Object && item.All(field => !field.IsContainer && !field.Name!.IsIn(Markers));
}
