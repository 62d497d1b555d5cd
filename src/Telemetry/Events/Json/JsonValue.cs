using System.Globalization;
using IdkS.Telemetry.Fields;

namespace IdkS.Telemetry.Json;

internal enum JsonKind
{
    Null,
    Boolean,
    Number,
    Text,
    Object,
    Array,

    /// <summary>Several values in a row, as in JSON Lines.</summary>
    Lines,
}

/// <summary>What the series in a value have, at any depth.</summary>
[Flags]
internal enum Found : byte
{
    Nothing = 0,
    Any = 1,
    Long = 2,
    Points = 4,
    Labels = 8,
    Device = 16,
}

/// <summary>A parsed value. Shapes may rewrite it, since it lives only while its event is decoded.</summary>
internal sealed class JsonValue(JsonKind kind, ReadOnlyMemory<byte> raw = default, double number = double.NaN)
{
    private double _number = number;

    public JsonKind Kind { get; private set; } = kind;

    /// <summary>
    /// A number as it was written, or a text without its escapes. Double-encoded JSON keeps its text beside its children.
    /// </summary>
    public ReadOnlyMemory<byte> Raw { get; private set; } = raw;

    /// <summary>Null unless this is an object's property.</summary>
    public FieldName? Name { get; set; }

    public JsonValue? First { get; set; }

    public JsonValue? Next { get; set; }

    /// <summary>Whether this is a list of readings or has one inside, once that is known. Each level around it asks again.</summary>
    public bool? HoldsList { get; set; }

    /// <summary>Likewise.</summary>
    public Found? Series { get; set; }

    public bool IsContainer => Kind >= JsonKind.Object;

    public bool HasDeviceId => Any(child => child.Name?.Meaning is { Role: Role.Device, Claim: > 0 });

    public IEnumerable<JsonValue> Children
    {
        get
        {
            for (var child = First; child is not null; child = child.Next)
            {
                yield return child;
            }
        }
    }

    /// <summary>The measurement in a number, a Boolean or a text. Null if there is none, or it is not finite.</summary>
    public double? Number =>
        (Kind == JsonKind.Text ? NumberText.FromText(Raw.Span) : _number) is var value && double.IsFinite(value) ? value : null;

    /// <summary>A text without its padding, or a number's digits. Null if that leaves nothing.</summary>
    public string? Text => Texts.Decode(Kind == JsonKind.Number && Raw.Span.EndsWith(".0"u8) ? Raw.Span[..^2] : Raw.Span);

    public DateTimeOffset? Time => Kind switch
    {
        JsonKind.Number => Timestamps.FromNumber(_number),
        JsonKind.Text => Timestamps.Parse(Raw.Span),
        _ => null,
    };

    /// <summary>A property in any letter case, its exact spelling first. A null property counts as absent.</summary>
    public JsonValue? this[string name]
    {
        get
        {
            JsonValue? found = null;
            for (var child = Kind == JsonKind.Object ? First : null; child is not null; child = child.Next)
            {
                if (child.Name!.Text.Length == name.Length && child.Kind != JsonKind.Null
                    && name.Equals(child.Name.Text, StringComparison.OrdinalIgnoreCase) && (found is null || child.Name.Text == name))
                {
                    found = child;
                }
            }

            return found;
        }
    }

    /// <summary>A property by its <see cref="FieldName.Key"/>, since Protobuf's JSON has both <c>devEui</c> and <c>dev_eui</c>.</summary>
    public JsonValue? ByKey(string key)
    {
        var child = Kind == JsonKind.Object ? First : null;
        while (child is not null && (child.Kind == JsonKind.Null || child.Name!.Key != key))
        {
            child = child.Next;
        }

        return child;
    }

    /// <summary>The first child that passes. Shapes ask this of every item of a list, so it spares them an enumerator.</summary>
    public JsonValue? Find(Func<JsonValue, bool> test, bool passes = true)
    {
        var child = First;
        while (child is not null && test(child) != passes)
        {
            child = child.Next;
        }

        return child;
    }

    public bool Any(Func<JsonValue, bool> test) => Find(test) is not null;

    public bool All(Func<JsonValue, bool> test) => Find(test, passes: false) is null;

    /// <summary>Follows a path such as <c>meta.lines.0</c>. Names may hold dots themselves.</summary>
    public JsonValue? At(string path)
    {
        var found = Step(path);
        for (var dot = path.IndexOf('.'); found is null && dot >= 0; dot = path.IndexOf('.', dot + 1))
        {
            found = Step(path[..dot])?.At(path[(dot + 1)..]);
        }

        return found;
    }

    public JsonValue Reset(JsonKind kind, ReadOnlyMemory<byte> raw, double number)
    {
        (Kind, Raw, _number, Name, First, Next, HoldsList, Series) = (kind, raw, number, null, null, null, null, null);
        return this;
    }

    public JsonValue Named(ReadOnlySpan<byte> name) => Named(FieldName.Of(name));

    public JsonValue Named(FieldName name)
    {
        Name = name;
        return this;
    }

    public JsonValue Holding(IEnumerable<JsonValue> children)
    {
        JsonValue? last = null;
        foreach (var child in children)
        {
            last = last is null ? First = child : last.Next = child;
        }

        return this;
    }

    /// <summary>Takes another value's content under this one's name. With null, the value is gone.</summary>
    public void Become(JsonValue? other)
    {
        other ??= new(JsonKind.Null);
        (Kind, Raw, _number, First, HoldsList, Series) = (other.Kind, other.Raw, other._number, other.First, null, null);
    }

    /// <summary>Moves the content out, so that it is not also read where it stood.</summary>
    public JsonValue Take()
    {
        var taken = new JsonValue(Kind, Raw, _number) { First = First };
        Become(null);
        return taken;
    }

    private JsonValue? Step(string step) =>
        Kind == JsonKind.Array && int.TryParse(step, CultureInfo.InvariantCulture, out var index)
            ? Children.ElementAtOrDefault(index)
            : this[step];
}
