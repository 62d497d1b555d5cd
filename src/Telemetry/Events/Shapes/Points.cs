using System.Text;
using IdkS.Telemetry.Fields;
using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Shapes;

/// <summary>A series that names its fields once, or never: as rows, as columns, or as properties named by their times.</summary>
/// <param name="around">The object whose fields are looked at.</param>
internal readonly struct Points(JsonValue around)
{
    private static readonly FieldName Time = FieldName.Of("ts");

    private readonly JsonValue? _header =
        around.Find(field => field is { Kind: JsonKind.Array, Name.Key: "columns" or "labels" or "fields" or "headers" });

    private readonly JsonValue[]? _columns = around.Find(IsColumnOfTimes) is { } times ? Columns(times, around) : null;

    /// <summary>Prometheus answers for one moment with a bare pair.</summary>
    private readonly JsonValue? _point = around["metric"]?.Kind == JsonKind.Object ? around.Find(IsPair) : null;

    /// <summary>Rows of a time and a value: <c>[[1772352000,21.5],[1772352060,21.7]]</c>.</summary>
    public static bool ArePairs(JsonValue list) => list is { Kind: JsonKind.Array, First: not null } && list.All(IsPair);

    /// <summary>Takes any value out, and rewrites it if it is such rows.</summary>
    public static JsonValue TakeAny(JsonValue field) => ArePairs(field) ? default(Points).Take(field) : field.Take();

    /// <summary>Whether a field holds points in any other form. Of columns, the one with the times stands for all.</summary>
    public bool AreIn(JsonValue field) => field == _point || field == _columns?[0] || AreKeyed(field) || CellNames(field) is not null;

    /// <summary>Serial numbers can pass for Unix times, but do not rise evenly.</summary>
    public static bool AreKeyed(JsonValue field) =>
        field is { Kind: JsonKind.Object, First.Name: { MayBeTime: true } key } && field.All(point => KeyOf(point) is not null)
        && (key.Text.Contains('-') || field.Name?.Key == "dps"
            || (field.Children.Select(KeyOf).Order().Take(3).ToArray() is [var one, var two, var three] && two - one == three - two));

    /// <summary>Takes a list out, with its points rewritten as objects that have a time each.</summary>
    public JsonValue Take(JsonValue field)
    {
        var (names, columns) = (CellNames(field) ?? [Time, FieldName.Unnamed], field == _columns?[0] ? _columns : null);
        var rows = columns is not null ? Transpose(columns)
            : field == _point ? [Row(field.Children, names)]
            : AreKeyed(field) ? field.Children.OrderBy(KeyOf).Select(WithKeyAsTime)
            : field.Children.Select(row => row.Kind == JsonKind.Array ? Row(row.Children, names) : WithTimeNamed(row));
        var list = new JsonValue(JsonKind.Array).Holding(rows);
        Array.ForEach(columns ?? [field], used => used.Become(null));
        return list;
    }

    /// <summary>A written date under any name, as in <c>interval.end</c>. A number is a time only if its name says so.</summary>
    public static JsonValue? DateIn(JsonValue point) =>
        point.Find(IsDate) ?? point.Find(field => field.Kind == JsonKind.Object && field.Any(IsDate))?.Find(IsDate);

    private static bool IsDate(JsonValue cell) => cell is { Kind: JsonKind.Text, Number: null, Raw.Length: >= 10, Time: not null };

    private static bool IsPair(JsonValue row) =>
        row is { Kind: JsonKind.Array, First: { Time: not null, Next: { IsContainer: false, Next: null } } };

    private static DateTimeOffset? KeyOf(JsonValue point) => Timestamps.Parse(point.Name!.Text);

    /// <summary>Those of a list's rows: from a header beside it, else by their places. Graphite puts each value before its time.</summary>
    private FieldName[]? CellNames(JsonValue rows) =>
        rows is { Kind: JsonKind.Array, First: { Kind: JsonKind.Array } first } && !first.Any(cell => cell.IsContainer)
            ? CellNames(rows, [.. first.Children], _header)
            : null;

    private static FieldName[]? CellNames(JsonValue rows, JsonValue[] cells, JsonValue? header)
    {
        FieldName[] names = (header, rows.Name?.Key, cells) switch
        {
            (not null, _, _) => [.. header.Children.Take(cells.Length + 1).Select(NameOfColumn)],
            (_, "datapoints", [{ Time: null }, _]) => [FieldName.Unnamed, Time],
            (_, "pointlist", _) => [Time, FieldName.Unnamed],
            (_, _, [_, _, _, ..]) => [Time, .. cells[1..].Select((_, place) => FieldName.Unnamed.Then(FieldName.Of(place)))],
            _ => [],
        };
        var at = names.Zip(cells, (name, cell) => (name.NamesTimes && cell.Time is not null) || IsDate(cell)).ToList().IndexOf(true);
        return at >= 0 && rows.All(row => row.Children.Count() == names.Length && row.Children.ElementAt(at).Time is not null)
            ? [.. names[..at], Time, .. names[(at + 1)..]]
            : null;
    }

    private static FieldName NameOfColumn(JsonValue column) => FieldName.Of((column["name"] ?? column["text"] ?? column).Raw.Span);

    private static bool IsColumnOfTimes(JsonValue list) =>
        list is { Kind: JsonKind.Array, First: not null, Name.NamesTimes: true } && list.All(cell => cell.Time is not null);

    /// <summary>A list of times, and then those beside it that are as long. Null unless one of them has a number.</summary>
    private static JsonValue[]? Columns(JsonValue times, JsonValue around)
    {
        var length = times.Children.Count();
        var lists = around.Children.Where(list => list != times && list.Kind == JsonKind.Array && !list.Any(cell => cell.IsContainer));
        JsonValue[] others = [.. lists.Where(list => list.Children.Count() == length)];
        return others.Any(list => list.Any(cell => cell.Number is not null)) ? [times, .. others] : null;
    }

    private static IEnumerable<JsonValue> Transpose(JsonValue[] columns)
    {
        FieldName[] names = [Time, .. columns[1..].Select(list => list.Name!.Key == "values" ? FieldName.Unnamed : list.Name)];
        var cells = Array.ConvertAll(columns, column => column.Children.ToArray());
        return cells[0].Select((_, row) => Row(cells.Select(column => column[row]), names));
    }

    private static JsonValue WithKeyAsTime(JsonValue point) => WithTime(
        point.Kind == JsonKind.Object ? point.First : point.Take().Named(FieldName.Unnamed),
        new(JsonKind.Text, Encoding.UTF8.GetBytes(point.Name!.Text)));

    private static JsonValue WithTimeNamed(JsonValue point) =>
        WrappedList.IsReading(point) ? point.Take() : WithTime(point.First, DateIn(point)!.Take());

    private static JsonValue WithTime(JsonValue? fields, JsonValue time)
    {
        time.Next = fields;
        return new(JsonKind.Object) { First = time.Named(Time) };
    }

    private static JsonValue Row(IEnumerable<JsonValue> cells, FieldName[] names) =>
        new JsonValue(JsonKind.Object).Holding(cells.Zip(names, (cell, name) => cell.Take().Named(name)));
}
