using System.Globalization;
using System.Text;
using IdkS.Service.Streams.Events;

namespace IdkS.Service.Storage.Formats;

/// <summary>Blob names. Any id gives a name that is safe, its own, and found by every prefix of the id.</summary>
internal static class BlobNames
{
    public const string Partitions = "partitions.json";

    public const string Fleet = "fleet.bin";

    public const string Rules = "rules.json";

    /// <summary>Leaves room for a folder and two hashes within the emulator's 256 characters.</summary>
    private const int LongestId = 180;

    private const string States = "streams/";

    public static string State(string stream) => States + Name(stream);

    public static string NameIn(string state) => state[States.Length..];

    /// <summary>Starts the name of every state whose stream has this prefix, and of some others if the prefix is very long.</summary>
    public static string StatePrefix(string prefix) => States + Escape(prefix);

    public static string Damaged(string stream, ulong hash) => $"damaged/{Name(stream)}.{hash:x16}";

    public static string Reject(string id) => $"rejects/{id}";

    /// <summary>Safe as a table key too.</summary>
    public static string Name(string stream) =>
        Escape(stream) is { Length: < LongestId } whole ? whole : $"{Escape(stream)}.{RowKeys.PartitionOf(stream)}";

    private static string Escape(string id)
    {
        var name = new StringBuilder();
        foreach (var unit in Encoding.UTF8.GetBytes(id))
        {
            _ = char.IsAsciiLetterOrDigit((char)unit) || unit == '-'
                ? name.Append((char)unit)
                : name.Append(CultureInfo.InvariantCulture, $"_{unit:x2}");
        }

        return name.ToString(0, Math.Min(name.Length, LongestId));
    }
}
