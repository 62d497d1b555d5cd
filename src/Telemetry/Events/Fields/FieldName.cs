using System.Collections.Frozen;
using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;

namespace IdkS.Telemetry.Fields;

/// <summary>A property's name or a dotted path, with all that follows from it, worked out once.</summary>
/// <remarks>
/// Devices repeat their names, so a fixed table remembers them: a hit costs a hash and a comparison, and yields the same string
/// instance, which the detector is fastest with. An entry keeps its meaning and a newer one just replaces an older, so threads
/// need no lock.
/// </remarks>
internal sealed class FieldName
{
    /// <summary>The most bytes that a name within the limit can take.</summary>
    public const int LongestSpelling = 3 * Limits.NameLength;

    private const int Slots = 1 << 14;
    private static readonly FieldName?[] Recent = new FieldName[Slots];

    private readonly byte[]? _spelling;
    private readonly (string Parent, string Leaf) _parts;
    private FrozenSet<string>? _absentFrom;

    private FieldName(string text, string key, Meaning meaning, Traits traits, byte[]? spelling = null, (string, string) parts = default)
    {
        (Text, Key, Meaning, Traits, _spelling, _parts) = (text, key, meaning, traits, spelling, parts);
        Hash = text.GetHashCode(StringComparison.Ordinal);
    }

    /// <summary>The name of a number that came without one.</summary>
    public static FieldName Unnamed { get; } = Of("value"u8);

    public string Text { get; }

    /// <summary>The <see cref="Vocabulary.Key"/> of the name, or of a path's last step.</summary>
    public string Key { get; }

    public int Hash { get; }

    public Meaning Meaning { get; }

    public Traits Traits { get; }

    /// <summary>Whether a column of this name may hold times.</summary>
    public bool NamesTimes => Meaning.Role is Role.Time or Role.MeasurementOrTime || Key is "times" or "dates";

    /// <summary>Whether the name may be a time itself.</summary>
    public bool MayBeTime => Text is { Length: >= 8 } and [>= '0' and <= '9', ..];

    public static FieldName Of(string text) => Of(Encoding.UTF8.GetBytes(Cut(text)));

    public static FieldName Of(int index)
    {
        Span<byte> digits = stackalloc byte[11];
        index.TryFormat(digits, out var length, provider: CultureInfo.InvariantCulture);
        return Of(digits[..length]);
    }

    public static FieldName Of(ReadOnlySpan<byte> spelling)
    {
        ref var slot = ref Recent[HashOf(spelling) % Slots];
        if (slot is { _spelling: { } known } hit && spelling.SequenceEqual(known))
        {
            return hit;
        }

        var text = Cut(Texts.Decode(spelling) ?? "value");
        var key = Vocabulary.Key(text);
        var kept = spelling.Length <= LongestSpelling ? spelling.ToArray() : null;
        return slot = new(text, key, Vocabulary.Of(text), TraitWords.Of(key), kept);
    }

    /// <summary>Unlike <see cref="Hash"/>, this is the same in every process.</summary>
    public static uint HashOf(ReadOnlySpan<byte> spelling)
    {
        var hash = (uint)spelling.Length;
        for (; spelling.Length >= sizeof(uint); spelling = spelling[sizeof(uint)..])
        {
            hash = BitOperations.Crc32C(hash, MemoryMarshal.Read<uint>(spelling));
        }

        foreach (var letter in spelling)
        {
            hash = BitOperations.Crc32C(hash, letter);
        }

        return hash;
    }

    /// <summary>Whether the name has any of these traits.</summary>
    public bool Has(Traits traits) => (Traits & traits) != 0;

    /// <summary>This name, a dot and the leaf's.</summary>
    public FieldName Then(FieldName leaf)
    {
        ref var slot = ref Recent[((Hash * 31) + leaf.Hash) & (Slots - 1)];
        return slot is { } hit && hit._parts == (Text, leaf.Text) ? hit : slot = Join(leaf);
    }

    /// <summary>Remembers a miss, which is the usual answer, so that a repeated name costs no look-up.</summary>
    public bool IsIn(FrozenSet<string> names)
    {
        if (_absentFrom == names)
        {
            return false;
        }

        var isFound = names.Contains(Text);
        _absentFrom = isFound ? null : names;
        return isFound;
    }

    private static string Cut(string text) => Texts.Cut(text, Limits.NameLength);

    /// <summary>In <c>data.type</c> a signal may be named, but <c>battery.type</c> is about the battery.</summary>
    private FieldName Join(FieldName leaf) => new(
        Cut($"{Text}.{leaf.Text}"),
        leaf.Key,
        Vocabulary.Of(this, leaf),
        leaf.Traits & ~Traits.Housekeeping & ~(Has(Traits.Generic) ? 0 : Traits.Naming),
        parts: (Text, leaf.Text));
}
