using System.Collections.Frozen;
using IdkS.Telemetry.Fields;

namespace IdkS.Telemetry.Json;

/// <summary>
/// Parses JSON as firmware writes it. System.Text.Json refuses <c>NaN</c>, single quotes, bare names, <c>007</c> and NUL padding,
/// and one failed sensor must not cost the others their reading. A syntax error returns null; a limit throws.
/// </summary>
/// <param name="markers">The property names that set <see cref="MayHaveShape"/>.</param>
internal ref struct JsonParser(ReadOnlyMemory<byte> text, Budget budget, FrozenSet<string> markers)
{
    private JsonScanner _scanner = new(text.Span);

    /// <summary>After a syntax error, what should have stood at <see cref="Position"/>.</summary>
    public string? Expected { get; private set; }

    public readonly int Position => _scanner.Position;

    /// <summary>False while everything read is so plain that no shape need look at it.</summary>
    public bool MayHaveShape { get; private set; }

    /// <summary>Reads the whole text, which may hold several values in a row.</summary>
    public JsonValue? ReadAll(int depth = 0)
    {
        var first = ReadValue(depth);
        for (var last = first; last is not null; last = last.Next = ReadValue(depth))
        {
            // Scalars need a line each, or "21,5" would pass for two readings.
            var end = Position;
            if (last.IsContainer && end < text.Length)
            {
                _ = _scanner.Take(',') || _scanner.Take(';');
            }

            if (Position == text.Length || _scanner.Peek() == 0)
            {
                return last == first ? first : new(JsonKind.Lines) { First = first };
            }

            if (!last.IsContainer && !_scanner.Text[end..Position].ContainsAny("\r\n"u8))
            {
                return Fail("the end of the line");
            }
        }

        return null;
    }

    public JsonValue? ReadValue(int depth = 0) => (char)_scanner.Peek() switch
    {
        '{' => ReadChildren(JsonKind.Object, '}', depth + 1),
        '[' => ReadChildren(JsonKind.Array, ']', depth + 1),
        '"' or '\'' => ReadText(depth),
        ',' or '}' or ']' when depth > 0 => budget.NewValue(JsonKind.Null), // A printf without float support prints nothing.
        _ => ReadNumber() ?? ReadWord(),
    };

    private JsonValue? ReadChildren(JsonKind kind, char close, int depth)
    {
        Budget.CheckNesting(depth);
        _scanner.Position++;
        var container = budget.NewValue(kind);
        JsonValue? last = null;
        while (!_scanner.Take(close))
        {
            if ((kind == JsonKind.Object ? ReadProperty(depth) : ReadValue(depth)) is not { } child)
            {
                return null;
            }

            last = last is null ? container.First = child : last.Next = child;
            if (!_scanner.Take(',') && _scanner.Peek() != close)
            {
                return Fail(kind == JsonKind.Object ? "',' or '}'" : "',' or ']'");
            }
        }

        return container;
    }

    private JsonValue? ReadProperty(int depth)
    {
        var isQuoted = (char)_scanner.Peek() is '"' or '\'';
        var hasEscapes = false;
        var spelling = isQuoted ? _scanner.ReadQuoted(out hasEscapes) : _scanner.ReadWord();
        if (!isQuoted && spelling.IsEmpty)
        {
            return Fail("a name");
        }

        if (!_scanner.Take(':'))
        {
            return Fail("':'");
        }

        var value = ReadValue(depth);
        if (value is not null)
        {
            value.Name = FieldName.Of(hasEscapes ? Texts.Unescape(spelling).Span : spelling);
            MayHaveShape |= value.Name.IsIn(markers) || value.Name.MayBeTime || (value.Kind == JsonKind.Array && MayBeSeries(value));
        }

        return value;
    }

    private static bool MayBeSeries(JsonValue list) =>
        list is { First: { Kind: JsonKind.Object } or { Kind: JsonKind.Array, First.Time: not null } } or { Name.NamesTimes: true };

    private JsonValue? ReadText(int depth)
    {
        var start = Position + 1;
        var written = _scanner.ReadQuoted(out var hasEscapes);
        if (Position != start + written.Length + 1)
        {
            return Fail("a closing quote");
        }

        var content = hasEscapes ? Texts.Unescape(written) : text.Slice(start, written.Length);
        if (written is [(byte)'\\' or (byte)'{' or (byte)'[' or (byte)'"' or <= (byte)' ', ..])
        {
            return ReadDoubleEncoded(content, depth + 1);
        }

        return budget.NewValue(JsonKind.Text, content);
    }

    /// <summary>A text that holds an object or an array stands for it. Any other stays a text.</summary>
    private JsonValue ReadDoubleEncoded(ReadOnlyMemory<byte> content, int depth)
    {
        Budget.CheckNesting(depth);
        budget.SpendBytes(content.Length);
        var inner = new JsonParser(content, budget, markers);
        var value = inner.ReadAll(depth);
        MayHaveShape |= inner.MayHaveShape;
        return value is { IsContainer: true } ? new(value.Kind, content) { First = value.First } : budget.NewValue(JsonKind.Text, content);
    }

    private JsonValue? ReadNumber()
    {
        var start = Position;
        return _scanner.TryReadShortDecimal(out var number) ? budget.NewValue(JsonKind.Number, text[start..Position], number) : null;
    }

    private JsonValue? ReadWord()
    {
        var start = Position;
        var word = _scanner.ReadWord();
        if (NumberText.TryParse(word, out var number))
        {
            return double.IsFinite(number)
                ? budget.NewValue(JsonKind.Number, text.Slice(start, word.Length), number)
                : budget.NewValue(JsonKind.Null);
        }

        if (NumberText.FromBoolean(word) is { } truth)
        {
            return budget.NewValue(JsonKind.Boolean, number: truth);
        }

        if (NumberText.MeansNothing(word))
        {
            return budget.NewValue(JsonKind.Null);
        }

        _scanner.Position = start;
        return Fail("a value");
    }

    private JsonValue? Fail(string expected)
    {
        Expected = expected;
        return null;
    }
}
