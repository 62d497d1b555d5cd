using IdkS.Telemetry.Fields;
using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Shapes;

/// <summary>Series at any depth, as APIs answer. The names, keys and labels on the way down to each tell it from the others.</summary>
internal sealed class NestedSeries : IShape
{
    /// <summary>A shorter list may be a reading's last errors, with a feature for each.</summary>
    private const int LongList = 8;

    public string[] Markers => ["metric", "datapoints", "columns", "headers"];

    public bool IsGeneral => true;

    public Release Since => Release.Current;

    public bool TryRead(JsonValue value, Origin origin, Decoding decoding)
    {
        value = Points.AreKeyed(value) ? new(JsonKind.Object) { First = value.Take().Named("data"u8) } : value;
        var found = Search(value);
        var isLabelled = found.HasFlag(Found.Labels) || (found.HasFlag(Found.Device) && origin.Stream is null);
        var isOurs = isLabelled || (found.HasFlag(Found.Points) && !IsForecast(value)) || (found.HasFlag(Found.Long) && IsDocument(value));
        if (isOurs)
        {
            decoding.IsNewlyRead = true;
            decoding.Skip(); // An interval may hold no value.
            Read(value, origin, decoding, mayShare: !isLabelled);
        }

        return isOurs;
    }

    /// <summary>An object that is no reading, and no mere wrapper of a list either.</summary>
    private static bool IsDocument(JsonValue value) =>
        value.Kind == JsonKind.Object && !value.Any(WrappedList.IsTime) && !WrappedList.HoldsList(value);

    /// <summary>Whether the series are only an aside, in a reading that has measurements of its own.</summary>
    private static bool IsForecast(JsonValue value) =>
        !value.Any(new Points(value).AreIn) && !value.Any(field => field.Name?.Has(Traits.Generic) == true && Search(field) != 0)
        && value.Any(field => LongFormat.Measures(field) && Search(field) == 0);

    private static Found Judge(JsonValue field, Points points) =>
        field.First is null || field.Name is null ? Found.Nothing
        : points.AreIn(field) ? Found.Any | Found.Points
        : Points.ArePairs(field) || (field.Kind == JsonKind.Array && field.All(IsTimed)) ? Found.Any
        : Found.Nothing;

    private static bool IsTimed(JsonValue item) =>
        item.Kind == JsonKind.Object && !item.Any(field => field is { Kind: JsonKind.Array, First.IsContainer: true })
        && (item.Any(WrappedList.IsTime) || Points.DateIn(item) is not null);

    private static Found Search(JsonValue value, bool hasSiblings = false)
    {
        if (value.Series is not null || !value.Any(child => child.IsContainer))
        {
            return value.Series ?? Found.Nothing;
        }

        var (points, own, inner) = (new Points(value), Found.Nothing, Found.Nothing);
        for (var child = value.First; child is not null; child = child.Next)
        {
            var list = Judge(child, points);
            own |= list != 0 && child.Children.Skip(LongList - 1).Any() ? list | Found.Long : list;
            inner |= list != 0 ? 0 : Search(child, hasSiblings: child.Name is null && value.First!.Next is not null);
        }

        return value.Series ??= inner | own | (own == 0 ? 0 : JudgeLabels(value, own, hasSiblings));
    }

    /// <summary>A plain list of a device's readings may have tags that only describe the device.</summary>
    private static Found JudgeLabels(JsonValue series, Found lists, bool hasSiblings) =>
        series.HasDeviceId || !series.Any(HoldsLabels) ? Found.Nothing
        : lists.HasFlag(Found.Points) || series["metric"]?.Kind == JsonKind.Object ? Found.Labels
        : hasSiblings && (NameOf(series) is not null || series.Any(Points.ArePairs)) ? Found.Labels
        : LabelsIn(series).Any(Series.MayNameDevice) ? Found.Device
        : Found.Nothing;

    private static JsonValue[] LabelsIn(JsonValue series) =>
        series.HasDeviceId ? [] : [.. series.Children.Where(HoldsLabels).SelectMany(Texts).Where(label => label.Text != "*")];

    /// <summary>Datadog has one text for all its labels.</summary>
    private static bool HoldsLabels(JsonValue field) =>
        field is { Kind: JsonKind.Object, Name.Key: "metric" or "labels" or "tags" or "dimensions" or "dimensionmap" }
            or { Kind: JsonKind.Text, Name.Key: "scope" };

    private static IEnumerable<JsonValue> Texts(JsonValue label) => label.Kind == JsonKind.Text
        ? [label]
        : label.Children.SelectMany(inner => Texts(inner.Name is null ? new JsonValue(inner.Kind, inner.Raw).Named(label.Name!) : inner));

    private static string? NameOf(JsonValue series) =>
        (series["target"] ?? series["metric"]?["type"] ?? series.Find(LongFormat.IsName) ?? series["label"])?.Text;

    private static void Read(JsonValue value, Origin origin, Decoding decoding, bool mayShare, bool isItem = false)
    {
        origin = decoding.ApplySettings(value, origin);
        var points = new Points(value);
        List<(FieldName? Key, JsonValue Content, bool IsList)> parts = [];
        foreach (var child in value.Children)
        {
            var isList = Judge(child, points) != 0;
            if (isList || Search(child) != 0)
            {
                parts.Add((child.Name, isList ? points.Take(child) : child.Take(), isList));
            }
        }

        // Any other object's name is only a document's title.
        var name = isItem || parts.Exists(part => part.IsList) ? TakeName(value, ref origin) : null;
        if (value.Kind == JsonKind.Object)
        {
            // Around a device's readings, numbers are the device's. In an answer, they describe the query.
            var isDevices = mayShare && (origin.Stream is not null || value.HasDeviceId || value.Any(LongFormat.IsQuantity));
            origin = isDevices ? decoding.Share(value, origin) : Decoding.Describe(value, origin);
        }

        foreach (var (key, content, isList) in parts.OrderBy(part => part.Key?.Text, StringComparer.Ordinal))
        {
            var needsKey = key is not null && (parts.Count > 1 || (name is null && isList && NamesValues(key, content)));
            var source = needsKey ? origin.ForSignal(key!) : origin;
            if (isList)
            {
                decoding.ReadPlain(content, source);
            }
            else
            {
                Read(content, source, decoding, mayShare, isItem: key is null);
            }
        }
    }

    /// <summary>Moves a series' name and labels into its origin.</summary>
    private static string? TakeName(JsonValue series, ref Origin origin)
    {
        var labels = LabelsIn(series);
        var name = Array.Find(labels, label => label.Name!.Text is "__name__" or "name")?.Text ?? NameOf(series);
        (name is null ? null : series["id"])?.Become(null);
        origin = Series.Describe(origin, name == origin.Stream ? null : name, labels.Where(label => label.Text != name), _ => true);
        return name;
    }

    private static bool NamesValues(FieldName key, JsonValue list) =>
        !key.Has(Traits.Generic) && !key.NamesTimes && key.Key is not ("dps" or "pointlist") && list.First!["value"] is not null;
}
