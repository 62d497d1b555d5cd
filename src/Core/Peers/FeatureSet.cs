using System.IO.Hashing;
using System.Text;

namespace IdkS.Peers;

/// <summary>A stream's features in the order of their names, which makes it the same for every device of one make.</summary>
internal sealed class FeatureSet : IEquatable<FeatureSet>
{
    private const int LongestName = 100;

    private int _hash;

    /// <param name="names">In ordinal order.</param>
    /// <param name="counters">Whether each only counts up, and so is compared by its rate.</param>
    public FeatureSet(string[] names, bool[] counters) => (Names, Counters) = (names, counters);

    public string[] Names { get; }

    public bool[] Counters { get; }

    /// <summary>The name of the group that streams with these features form, unless a rule says otherwise.</summary>
    public string Group => field ??= NameOf(string.Join(", ", Names));

    public int IndexOf(string name) =>
        Names.Length <= 8 ? Array.IndexOf(Names, name) : Array.BinarySearch(Names, name, StringComparer.Ordinal);

    public bool Equals(FeatureSet? other) =>
        ReferenceEquals(this, other) || (other is not null && Names.SequenceEqual(other.Names) && Counters.SequenceEqual(other.Counters));

    public override bool Equals(object? obj) => Equals(obj as FeatureSet);

    public override int GetHashCode() => _hash != 0 ? _hash : _hash = Group.GetHashCode(StringComparison.Ordinal);

    private static string NameOf(string list) => list.Length <= LongestName
        ? list
        : $"{string.Concat(list.EnumerateRunes().Take(LongestName / 2))}… {XxHash32.HashToUInt32(Encoding.UTF8.GetBytes(list)):x8}";
}
