using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace IdkS.Telemetry.Json;

/// <summary>Finds the tokens of JSON among the padding and comments that devices and people put around them.</summary>
internal ref struct JsonScanner(ReadOnlySpan<byte> text)
{
    private static readonly SearchValues<byte> WordEnds =
        SearchValues.Create([.. Enumerable.Range(0, ' ' + 1).Select(code => (byte)code), .. ",:{}[]\"'/"u8, 0xFF]);

    private readonly ReadOnlySpan<byte> _text = text;

    public int Position { get; set; }

    public readonly ReadOnlySpan<byte> Text => _text;

    /// <summary>Moves to the next token and returns its first byte, or 0 at the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public byte Peek() =>
        (uint)Position < (uint)_text.Length && _text[Position] is > (byte)' ' and < 0x7F and not (byte)'/' and var next
            ? next
            : SkipPadding();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Take(char symbol)
    {
        if (Peek() != symbol)
        {
            return false;
        }

        Position++;
        return true;
    }

    /// <summary>Reads the usual kind of number, if one comes next and a delimiter follows it.</summary>
    public bool TryReadShortDecimal(out double number)
    {
        var rest = _text[Position..];
        var length = NumberText.ReadShortDecimal(rest, '.', out number);
        if (length == 0 || length == rest.Length || rest[length] is not ((byte)',' or (byte)'}' or (byte)']' or <= (byte)' '))
        {
            return false;
        }

        Position += length;
        return true;
    }

    /// <summary>Reads a number, a literal or a name without quotes.</summary>
    public ReadOnlySpan<byte> ReadWord()
    {
        var rest = _text[Position..];
        var word = rest.IndexOfAny(WordEnds) is >= 0 and var end ? rest[..end] : rest;
        Position += word.Length;
        return word;
    }

    /// <summary>Reads from an opening quote of either kind past its closing one. Without one, it reads to the end.</summary>
    public ReadOnlySpan<byte> ReadQuoted(out bool hasEscapes)
    {
        var quote = _text[Position];
        var rest = _text[(Position + 1)..];
        var length = SkipLetters(rest, quote);
        for (hasEscapes = false; (uint)length < (uint)rest.Length; length++)
        {
            if (rest[length] == quote)
            {
                Position += length + 2;
                return rest[..length];
            }

            if (rest[length] == '\\')
            {
                (hasEscapes, length) = (true, length + 1);
            }
        }

        Position = _text.Length;
        return rest;
    }

    /// <summary>
    /// A count of bytes that are neither quote nor backslash. Names are so short that calling IndexOfAny costs more than the search.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SkipLetters(ReadOnlySpan<byte> text, byte quote)
    {
        var skipped = 0;
        for (; text.Length - skipped >= Vector128<byte>.Count; skipped += Vector128<byte>.Count)
        {
            var block = Vector128.Create(text[skipped..]);
            var stops = Vector128.Equals(block, Vector128.Create(quote)) | Vector128.Equals(block, Vector128.Create((byte)'\\'));
            if (stops.ExtractMostSignificantBits() is not 0 and var bits)
            {
                return skipped + BitOperations.TrailingZeroCount(bits);
            }
        }

        return skipped;
    }

    private byte SkipPadding()
    {
        while (Position < _text.Length)
        {
            var rest = _text[Position..];
            var padding = rest switch
            {
                [<= (byte)' ' or 0x7F or 0xFF, ..] => 1, // Blanks, a C string's NULs, erased flash.
                [0xC2, 0xA0, ..] => 2, // A no-break space.
                [0xEF, 0xBB, 0xBF, ..] => 3, // A byte-order mark, also where files were joined.
                [(byte)'/', (byte)'/', ..] => rest.IndexOfAny("\r\n"u8) is >= 0 and var end ? end : rest.Length,
                [(byte)'/', (byte)'*', ..] => rest[2..].IndexOf("*/"u8) is >= 0 and var end ? end + 4 : rest.Length,
                _ => 0,
            };
            if (padding == 0)
            {
                return rest[0];
            }

            Position += padding;
        }

        return 0;
    }
}
