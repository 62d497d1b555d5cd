using System.Buffers;
using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Pipelines;
using System.Text;
using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Files;

/// <summary>A file or a pipe as text, unzipped and decoded, with its start at hand for working out the format.</summary>
internal sealed class FileText
{
    private const int StartBytes = 256 * 1024;

    private static readonly SearchValues<byte> NeverInText = SearchValues.Create([1, 4, 5, 6, 7, 8]);

    public FileText(Stream source, Encoding? named)
    {
        var (length, trailer) = source.CanSeek ? (source.Length, ReadTrailer(source)) : (0, 0);
        var (start, bytes) = Peek(source);
        if (Packing.IsGzip(start))
        {
            (start, bytes) = Peek(new GZipStream(bytes, CompressionMode.Decompress));
            length = trailer;
        }

        RefuseBinary(start);
        (Encoding, IsEncodingGuessed) = named is null ? TextEncodings.Detect(start) : (named, false);
        (Bytes, Start) = (bytes, Encoding.GetString(start).TrimStart('\uFEFF'));
        EstimatedLength = (double)length * Encoding.UTF8.GetByteCount(Start) / Math.Max(1, start.Length);
        if (start.Length == StartBytes && Start.LastIndexOfAny(['\r', '\n']) is > 0 and var lastWholeLine)
        {
            Start = Start[..lastWholeLine];
        }
    }

    public string Start { get; }

    /// <summary>The whole content, the start included.</summary>
    public Stream Bytes { get; }

    /// <summary>Of the text as UTF-8. It is 0 for a pipe, and too small for gzip that is joined from parts or unzips past 4 GB.</summary>
    public double EstimatedLength { get; }

    public Encoding Encoding { get; }

    public bool IsEncodingGuessed { get; }

    /// <summary>A gzip file ends with the length that it unzips to.</summary>
    private static uint ReadTrailer(Stream source)
    {
        Span<byte> trailer = stackalloc byte[sizeof(uint)];
        source.Position = Math.Max(0, source.Length - trailer.Length);
        source.ReadAtLeast(trailer, trailer.Length, throwOnEndOfStream: false);
        source.Position = 0;
        return BinaryPrimitives.ReadUInt32LittleEndian(trailer);
    }

    private static (byte[] Start, Stream Whole) Peek(Stream source)
    {
        var pipe = PipeReader.Create(source, new(bufferSize: 64 * 1024));
        var buffer = pipe.ReadAtLeastAsync(StartBytes).AsTask().GetAwaiter().GetResult().Buffer;
        var start = buffer.Slice(0, Math.Min(buffer.Length, StartBytes)).ToArray();
        pipe.AdvanceTo(buffer.Start);
        return (start, pipe.AsStream());
    }

    private static void RefuseBinary(ReadOnlySpan<byte> start)
    {
        var kind = start switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] => "a zip archive or a workbook",
            [0xD0, 0xCF, 0x11, 0xE0, ..] => "an Excel workbook",
            [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < (byte)' ', ..] => "a Parquet file",
            [(byte)'O', (byte)'b', (byte)'j', 1, ..] => "an Avro file",
            _ when Packing.WideEncoding(start) is null && start.CountAny(NeverInText) * 200 > start.Length => "not text",
            _ => null,
        };
        if (kind is not null)
        {
            throw new BadFileException($"The file is {kind}. Save or export it as CSV or JSON Lines.");
        }
    }
}
