using System.Buffers;
using System.Text;
using IdkS.Telemetry.Json;
using UtfUnknown;

namespace IdkS.Telemetry.Files;

/// <summary>Works out a file's encoding from its start.</summary>
internal static class TextEncodings
{
    private const float Confident = 0.5f;

    static TextEncodings()
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        Western = Encoding.GetEncoding(1252);
        Utf8 = Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new WesternFallback());
    }

    /// <summary>UTF-8 that reads a stray byte as Windows-1252, since the first accent may come long after the start.</summary>
    private static Encoding Utf8 { get; }

    private static Encoding Western { get; }

    public static Encoding? Named(string name)
    {
        try
        {
            return Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>Unicode shows itself. A code page can only be guessed; it affects names and ids, never numbers.</summary>
    public static (Encoding Encoding, bool IsGuess) Detect(byte[] start)
    {
        if ((Packing.WideEncoding(start) ?? (IsMostlyUtf8(start) ? Utf8 : null)) is { } unicode)
        {
            return (unicode, false);
        }

        // Among thousands of digits the detector would not notice the few words.
        var cells = Encoding.Latin1.GetString(start).Split(',', ';', '\t', '\r', '\n', '"');
        var words = string.Join(' ', cells.Where(cell => !Ascii.IsValid(cell)).Distinct());
        return (IsWestern(words) ? Western : GuessCodePage(words), true);
    }

    /// <summary>Western languages have accents among plain letters. Other scripts have whole runs of such bytes.</summary>
    private static bool IsWestern(string words) =>
        words.Zip(words.Skip(1)).Count(pair => pair is ( > '\x7F', > '\x7F')) * 4 <= words.Count(letter => letter > '\x7F');

    private static Encoding GuessCodePage(string words)
    {
        // The detector gives no verdict on a short text.
        var longer = Encoding.Latin1.GetBytes(string.Join(' ', Enumerable.Repeat(words, 8)));
        return CharsetDetector.DetectFromBytes(longer).Detected is { Confidence: >= Confident, Encoding: { } guess } ? guess : Western;
    }

    private static bool IsMostlyUtf8(ReadOnlySpan<byte> text)
    {
        var balance = 0;
        while (text.IndexOfAnyExceptInRange((byte)0, (byte)0x7F) is >= 0 and var next)
        {
            var status = Rune.DecodeFromUtf8(text[next..], out _, out var length);
            balance += status == OperationStatus.InvalidData ? -length : length;
            text = text[(next + length)..];
        }

        return balance >= 0;
    }

    private sealed class WesternFallback : DecoderFallback
    {
        public override int MaxCharCount => 3;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Buffer();

        private sealed class Buffer : DecoderFallbackBuffer
        {
            private string _letters = "";
            private int _next;

            public override int Remaining => _letters.Length - _next;

            public override bool Fallback(byte[] bytesUnknown, int index)
            {
                (_letters, _next) = (Western.GetString(bytesUnknown), 0);
                return true;
            }

            public override char GetNextChar() => Remaining > 0 ? _letters[_next++] : '\0';

            public override bool MovePrevious() => _next > 0 && --_next >= 0;
        }
    }
}
