using System.Text;
using System.Text.RegularExpressions;
using IdkS.Telemetry.Json;
using IdkS.Telemetry.Shapes;

namespace IdkS.Telemetry.Files.Records;

/// <summary>A value that stands for one event, with its line or number, and the share of its file before it.</summary>
internal readonly record struct JsonRecord(long Line, double Progress, JsonValue Value, bool MayHaveShape);

/// <summary>Splits JSON Lines and JSON arrays into records, through a buffer that always holds the longest allowed record whole.</summary>
internal sealed partial class JsonRecords(FileText text)
{
    private const int LongestRecord = Limits.InflatedBytes;

    private readonly Stream _utf8 = Encoding.CreateTranscodingStream(text.Bytes, text.Encoding, Encoding.UTF8);
    private readonly byte[] _buffer = new byte[text.IsShort ? (3 * text.Start.Length) + 16 : LongestRecord + (LongestRecord / 4)];
    private int _position;
    private int _length;
    private bool _hasEnded;
    private long _offset;
    private long _line = 1;
    private long _column = 1;

    private ReadOnlyMemory<byte> Rest => _buffer.AsMemory(_position, _length - _position);

    /// <summary>A table's header may start with a bracket too, as in <c>[Time]</c>, so more than the first letter decides.</summary>
    public static bool IsJson(string start) => start.AsSpan().ContainsAny('{', '[') && JsonStart.IsMatch(start);

    public IEnumerable<JsonRecord> Read()
    {
        var inArray = false;
        while (Peek() is not '\0' and var next)
        {
            if (next == ',' || (inArray && next == ']') || (!inArray && next == '[' && HoldsSeparateRecords()))
            {
                inArray ^= next != ',';
                Advance(1);
            }
            else
            {
                yield return Parse();
            }
        }

        if (inArray)
        {
            throw Error("the file is cut off: the array has no closing ']'");
        }
    }

    [GeneratedRegex(
        """
        \A ([^\r\n]*[\r\n]+){0,3} [\s\0]*     # perhaps after a comment:
          ( \{ \s* ($ | ["'}] | \w+\s*:)      # an object,
          | \[ \s* ($ | [{\[\]] | "\{)        # an array of objects or arrays,
          | "\{\\ )                           # or an object encoded twice;
        | \A \s* \[ [-+\d.eE,\s]+ \] \s* $    # else a row of numbers
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.Multiline | RegexOptions.NonBacktracking)]
    private static partial Regex JsonStart { get; }

    /// <summary>A row of numbers and a SenML pack are each one event.</summary>
    private bool HoldsSeparateRecords() =>
        Guard(() => new JsonParser(Rest[1..], new(), ShapeCatalog.Markers).ReadValue()) is not { } first
        || (first.IsContainer && !SenMLPack.IsRecord(first));

    private JsonRecord Parse() => Guard(() =>
    {
        var (line, progress) = (_line, text.ShareBefore(_offset));
        var parser = new JsonParser(Rest, new(), ShapeCatalog.Markers);
        var value = parser.ReadValue();
        if (parser.Position > LongestRecord)
        {
            throw new RefusalException($"The event is longer than the limit of {LongestRecord:N0} bytes.");
        }

        Advance(parser.Position);
        return value is not null ? new JsonRecord(line, progress, value, parser.MayHaveShape) : throw NotJson(line, parser.Expected);
    });

    private BadFileException NotJson(long recordLine, string? expected)
    {
        var found = Texts.Decode(Rest.Span[..Math.Min(Rest.Length, 200)])?.Split('\r', '\n')[0];
        var record = recordLine == _line ? "" : $" (the record starts on line {recordLine})";
        return found is null
            ? Error($"the file is cut off where {expected} should follow{record}")
            : Error($"expected {expected} but found {Texts.Quote(found)}{record}");
    }

    private T Guard<T>(Func<T> parse)
    {
        try
        {
            return parse();
        }
        catch (RefusalException refusal)
        {
            throw Error($"a record is read as one event. {refusal.Message} Write each reading on a line of its own");
        }
    }

    private BadFileException Error(string cause) => new($"Line {_line}, column {_column}: {cause}.");

    private char Peek()
    {
        while (true)
        {
            Fill();
            var scanner = new JsonScanner(Rest.Span);
            var next = (char)scanner.Peek();
            Advance(scanner.Position);
            if (_hasEnded || Rest.Length > LongestRecord)
            {
                return next;
            }
        }
    }

    private void Fill()
    {
        if (!_hasEnded && Rest.Length <= LongestRecord)
        {
            Rest.CopyTo(_buffer);
            (_length, _position) = (Rest.Length, 0);
            _length += _utf8.ReadAtLeast(_buffer.AsSpan(_length), _buffer.Length - _length, throwOnEndOfStream: false);
            _hasEnded = _length < _buffer.Length;
        }
    }

    private void Advance(int count)
    {
        var passed = Rest.Span[..count];
        var lastEnd = passed.LastIndexOfAny("\r\n"u8);
        _line += lastEnd < 0 ? 0 : passed.Count((byte)'\n') + passed.Count((byte)'\r') - passed.Count("\r\n"u8);
        _column = lastEnd < 0 ? _column + count : count - lastEnd;
        _position += count;
        _offset += count;
    }
}
