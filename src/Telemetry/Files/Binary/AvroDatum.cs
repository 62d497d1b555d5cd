using System.Numerics;
using System.Text;
using Avro;
using Avro.IO;

namespace IdkS.Telemetry.Files.Binary;

/// <summary>Reads Avro's values. Those in a record or a list are read as they are asked for, so the caller can stop at a limit.</summary>
internal sealed class AvroDatum(Stream block)
{
    private readonly BinaryDecoder _decoder = new(block);

    /// <summary>Memory is taken as the bytes arrive, since the length may be a lie.</summary>
    public static byte[] ReadBytes(Stream from, long length, int limit = Limits.InflatedBytes)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        Inflation.Check(length, limit, "A value or a block");
        var bytes = new byte[Math.Min(length, Limits.EventBytes)];
        from.ReadExactly(bytes);
        while (bytes.Length is var read && read < length)
        {
            Array.Resize(ref bytes, (int)Math.Min(length, 2L * read));
            from.ReadExactly(bytes.AsSpan(read));
        }

        return bytes;
    }

    public object? Read(Schema schema) => schema switch
    {
        UnionSchema union => Read(union[_decoder.ReadUnionIndex()]),
        RecordSchema record => record.Fields.Select(field => new Property(field.Name, Read(field.Schema))),
        MapSchema map => Repeat(() => new Property(ReadText(), Read(map.ValueSchema))),
        ArraySchema array => Repeat(() => Read(array.ItemSchema)),
        LogicalSchema logical => Interpret(logical, Read(logical.BaseSchema)),
        EnumSchema symbols => symbols[_decoder.ReadEnum()],
        FixedSchema bytes => ReadBytes(block, bytes.Size),
        { Tag: Schema.Type.Boolean } => _decoder.ReadBoolean(),
        { Tag: Schema.Type.Int or Schema.Type.Long } => _decoder.ReadLong(),
        { Tag: Schema.Type.Float } => _decoder.ReadFloat(),
        { Tag: Schema.Type.Double } => _decoder.ReadDouble(),
        { Tag: Schema.Type.String } => ReadText(),
        { Tag: Schema.Type.Bytes } => ReadBytes(block, _decoder.ReadLong()),
        _ => null,
    };

    private static object? Interpret(LogicalSchema schema, object? value) => (schema.LogicalTypeName, value) switch
    {
        ("decimal", byte[] digits) => (double)new BigInteger(digits, isBigEndian: true) / Math.Pow(10, Scale(schema)),
        ("date", long days) => DateTime.UnixEpoch.AddDays(days),
        ("timestamp-millis" or "local-timestamp-millis", long count) => DateTime.UnixEpoch.AddTicks(count * TimeSpan.TicksPerMillisecond),
        ("timestamp-micros" or "local-timestamp-micros", long count) => DateTime.UnixEpoch.AddTicks(count * TimeSpan.TicksPerMicrosecond),
        _ => value,
    };

    private static int Scale(LogicalSchema schema) => int.TryParse(schema.GetProperty("scale"), out var scale) ? scale : 0;

    /// <summary>Arrays and maps come in counted groups.</summary>
    private IEnumerable<T> Repeat<T>(Func<T> item)
    {
        for (var left = _decoder.ReadArrayStart(); left > 0; left = left > 1 ? left - 1 : _decoder.ReadArrayNext())
        {
            yield return item();
        }
    }

    private string ReadText() => Encoding.UTF8.GetString(ReadBytes(block, _decoder.ReadLong()));
}
