using System.Globalization;
using System.Text;
using Azure;
using IdkS.Service.Streams;

namespace IdkS.Service.Storage;

/// <summary>Blob names. Any id gives a name that is safe, its own, and found by every prefix of the id.</summary>
internal static class BlobNames
{
    /// <summary>Leaves room for a folder, a hash and an ETag within the emulator's 256 characters.</summary>
    private const int LongestId = 180;

    public static string State(string stream) => $"streams/{Name(stream)}";

    /// <summary>Starts the name of every state whose stream has this prefix, and of some others if the prefix is very long.</summary>
    public static string StatePrefix(string prefix) => $"streams/{Escape(prefix)}";

    public static string Damaged(string stream, ETag version) => $"damaged/{Name(stream)}.{version.ToString().Trim('"')}";

    public static string Reject(string id) => $"rejects/{id}";

    private static string Name(string stream) =>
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
