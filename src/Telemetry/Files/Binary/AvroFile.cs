using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using Avro;
using Avro.IO;
using IdkS.Telemetry.Files.Records;
using Snappier;
using ZstdSharp;

namespace IdkS.Telemetry.Files.Binary;

/// <summary>The records of an Avro container file.</summary>
/// <remarks>
/// The library's own file reader allocates and inflates whatever a length asks for, stops at an empty block, and takes a cut-off
/// pipe for a whole one. So the blocks are walked here, with its schemas and its decoder.
/// </remarks>
internal static class AvroFile
{
    private const int MarkerBytes = 16;
    private const int ChecksumBytes = 4;

    public static IRowSource Open(FileContent content, FileSettings settings, Notes notes)
    {
        notes.Unit = "Record";
        return new JsonSource(Damage.Guard("Avro", ReadBlocks(content)), settings, notes);
    }

    private static IEnumerable<JsonRecord> ReadBlocks(FileContent content)
    {
        var file = new BufferedStream(content.Bytes);
        var decoder = new BinaryDecoder(file);
        var (schema, codec) = ReadHeader(file);
        var marker = AvroDatum.ReadBytes(file, MarkerBytes);
        var (number, offset) = (0L, 0L);
        while (ReadCount(file) is { } count)
        {
            var packed = AvroDatum.ReadBytes(file, decoder.ReadLong(), Inflation.MostBytes);
            if (!AvroDatum.ReadBytes(file, MarkerBytes).SequenceEqual(marker))
            {
                throw new InvalidDataException($"The block after record {number} does not end where it should.");
            }

            using var block = Inflate(packed, codec);
            var datum = new AvroDatum(block);

            // Records that take no bytes could go on for ever.
            ArgumentOutOfRangeException.ThrowIfGreaterThan(count, block.Length);
            for (var i = 0L; i < count; i++)
            {
                var progress = content.ShareBefore(offset + (packed.Length * (double)i / count));
                yield return TypedJson.Record(++number, progress, datum.Read(schema));
            }

            offset += block.Position == block.Length
                ? packed.Length
                : throw new InvalidDataException($"There are stray bytes after record {number}.");
        }
    }

    private static (Schema Schema, string Codec) ReadHeader(Stream file)
    {
        AvroDatum.ReadBytes(file, "Obj1".Length);
        var entries = (IEnumerable<Property>)new AvroDatum(file).Read(MapSchema.CreateMap(PrimitiveSchema.Create(Schema.Type.String)))!;
        var header = entries.Where(entry => entry.Name is "avro.schema" or "avro.codec")
            .AggregateBy(entry => (string)entry.Name!, "", (_, latest) => (string)latest.Value!)
            .ToDictionary();
        var schema = Schema.Parse(header.GetValueOrDefault("avro.schema", ""));
        return schema is RecordSchema { Count: 0 }
            ? throw BadFileException.Nothing("The file holds no readings: its records have no fields.")
            : (schema, header.GetValueOrDefault("avro.codec", "null"));
    }

    /// <summary>The number of records in the next block. Null at the end of the file, which may come only before its first byte.</summary>
    private static long? ReadCount(Stream file)
    {
        List<byte> digits = file.ReadByte() is >= 0 and var first ? [(byte)first] : [];
        while (digits is [.., >= 0x80] and { Count: < 10 })
        {
            digits.AddRange(AvroDatum.ReadBytes(file, 1));
        }

        return digits is [] ? null : new BinaryDecoder(new MemoryStream([.. digits])).ReadLong();
    }

    private static MemoryStream Inflate(byte[] packed, string codec)
    {
        var limit = Inflation.LimitFor(packed.Length);
        if (codec == "snappy")
        {
            Inflation.Check((uint)Snappy.GetUncompressedLength(packed), limit, "A block");
            var plain = Snappy.DecompressToArray(packed.AsSpan(..^ChecksumBytes));
            return Crc32.HashToUInt32(plain) == BinaryPrimitives.ReadUInt32BigEndian(packed.AsSpan(^ChecksumBytes))
                ? new(plain)
                : throw new InvalidDataException("A block's checksum is wrong.");
        }

        using Stream inflater = codec switch
        {
            "null" => new MemoryStream(packed),
            "deflate" => new DeflateStream(new MemoryStream(packed), CompressionMode.Decompress),
            "zstandard" => new DecompressionStream(new MemoryStream(packed)),
            _ => throw new BadFileException($"The Avro file is packed with {Texts.Quote(codec)}. Use deflate, snappy or zstandard."),
        };
        var block = new MemoryStream();
        Inflation.Copy(inflater, block, limit, "A block");
        block.Position = 0;
        return block;
    }
}
