using System.Buffers.Text;
using System.IO.Compression;
using System.Text;

namespace IdkS.Telemetry.Json;

/// <summary>Undoes what stands between a body and its UTF-8 text: Base64, compression and wide encodings.</summary>
internal static class Packing
{
    public static ReadOnlyMemory<byte> Unpack(ReadOnlyMemory<byte> body, Budget budget)
    {
        if (body.Span is [(byte)'{', not 0, ..])
        {
            return body;
        }

        body = IsBase64(body.Span) ? FromBase64(body.Span) : body;
        for (var layers = 1; IsGzip(body.Span) || IsZlib(body.Span); layers++)
        {
            Budget.CheckNesting(layers);
            body = Inflate(body, budget);
        }

        // An odd byte at the end is a terminator.
        return WideEncoding(body.Span) is { } wide ? Encoding.UTF8.GetBytes(wide.GetString(body.Span[..(body.Length & ~1)])) : body;
    }

    public static bool IsGzip(ReadOnlySpan<byte> start) => start is [0x1F, 0x8B, ..];

    /// <summary>UTF-16 or UTF-32, by its byte-order mark or by the zeros between its first letters. Otherwise null.</summary>
    public static Encoding? WideEncoding(ReadOnlySpan<byte> start) => start switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    /// <summary>Whether this is the Base64 of a JSON object, of an array of them, or of gzip.</summary>
    public static bool IsBase64(ReadOnlySpan<byte> text) =>
        (text.StartsWith("ey"u8) || text.StartsWith("ew"u8) || text.StartsWith("W3s"u8) || text.StartsWith("H4sI"u8))
        && Base64.IsValid(text);

    public static byte[] FromBase64(ReadOnlySpan<byte> text) =>
        Base64.IsValid(text)
            ? Convert.FromBase64String(Encoding.ASCII.GetString(text))
            : throw new RefusalException($"The payload is not valid Base64.");

    private static bool IsZlib(ReadOnlySpan<byte> start) => start is [0x78, 0x01 or 0x5E or 0x9C or 0xDA, ..];

    private static ReadOnlyMemory<byte> Inflate(ReadOnlyMemory<byte> packed, Budget budget)
    {
        var source = new MemoryStream(packed.ToArray());
        using Stream inflater = IsGzip(packed.Span)
            ? new GZipStream(source, CompressionMode.Decompress)
            : new ZLibStream(source, CompressionMode.Decompress);
        var inflated = new MemoryStream();
        Span<byte> block = stackalloc byte[4096];
        try
        {
            while (inflater.Read(block) is > 0 and var count)
            {
                budget.SpendBytes(count);
                inflated.Write(block[..count]);
            }
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw new RefusalException($"The compressed body is damaged or cut off.");
        }

        return inflated.GetBuffer().AsMemory(0, (int)inflated.Length);
    }
}
