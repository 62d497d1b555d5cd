using System.Globalization;
using Apache.Arrow;
using Apache.Arrow.Arrays;
using Apache.Arrow.Types;

namespace IdkS.Telemetry.Files.Binary;

/// <summary>Takes single values out of the arrays in which Arrow holds a Parquet file's columns.</summary>
internal static class ArrowValues
{
    public static IEnumerable<Property> Properties(IReadOnlyList<Field> fields, IReadOnlyList<IArrowArray> columns, int row) =>
        fields.Select((field, i) => new Property(field.Name, At(columns[i], row, field)));

    private static object? At(IArrowArray column, int row, Field field) => column switch
    {
        _ when column is NullArray || column.IsNull(row) => null,
        TimestampArray times => Time(times.Values[row], (TimestampType)times.Data.DataType),
        Date32Array dates => dates.GetDateOnly(row),
        Time32Array clocks => clocks.GetTime(row),
        Time64Array clocks => clocks.GetTime(row),
        Decimal32Array or Decimal64Array or Decimal128Array or Decimal256Array => Decimal((string)((dynamic)column).GetString(row)),
        FixedSizeBinaryArray ids when field.Metadata?.GetValueOrDefault("ARROW:extension:name") == "arrow.uuid" =>
            new Guid(ids.GetBytes(row), bigEndian: true),
        FixedSizeBinaryArray bytes => bytes.GetBytes(row).ToArray(),
        BinaryArray bytes => bytes.GetBytes(row).ToArray(),
        LargeBinaryArray bytes => bytes.GetBytes(row).ToArray(),
        BinaryViewArray bytes => bytes.GetBytes(row).ToArray(),
        DictionaryArray coded => At(coded.Dictionary, Convert.ToInt32(At(coded.Indices, row, field), CultureInfo.InvariantCulture), field),
        StructArray record => Properties(((StructType)record.Data.DataType).Fields, record.Fields, row),
        MapArray map => Items(map, map.KeyValues, map.ValueOffsets[row], map.GetValueLength(row)).Cast<IEnumerable<Property>>()
            .Select(entry => new Property(entry.First().Value, entry.Last().Value)),
        ListArray list => Items(list, list.Values, list.ValueOffsets[row], list.GetValueLength(row)),
        LargeListArray list => Items(list, list.Values, (int)list.ValueOffsets[row], list.GetValueLength(row)),
        FixedSizeListArray { Data.DataType: FixedSizeListType { ListSize: var size } } list => Items(list, list.Values, row * size, size),

        // Each other kind of number has a class of its own, and nothing in common but this method's name.
        { Data.DataType: NumberType or BooleanType or DurationType } => ((dynamic)column).GetValue(row),
        _ => throw new NotSupportedException($"The column {Texts.Quote(field.Name)} is of the type {field.DataType.Name}."),
    };

    private static IEnumerable<object?> Items(IArrowArray list, IArrowArray items, int first, int count) =>
        Enumerable.Range(first, count).Select(i => At(items, i, ((NestedType)list.Data.DataType).Fields[0]));

    /// <summary>It may have more digits than .NET's own decimal.</summary>
    private static object Decimal(string digits) =>
        decimal.TryParse(digits, CultureInfo.InvariantCulture, out var exact) ? exact : double.Parse(digits, CultureInfo.InvariantCulture);

    private static object Time(long count, TimestampType type)
    {
        var ticks = DateTime.UnixEpoch.Ticks + (count * (Int128)TimeSpan.TicksPerSecond / (long)Math.Pow(1000, (int)type.Unit));
        return ticks < 0 || ticks > DateTime.MaxValue.Ticks
            ? "beyond the calendar"
            : new DateTime((long)ticks, type.IsTimeZoneAware ? DateTimeKind.Utc : DateTimeKind.Unspecified);
    }
}
