using System.Security.Cryptography;
using System.Text;

namespace IdkS.Service.Streams.Events;

/// <summary>Table keys. They hold none of a user's text, and depend only on the event, so a row written twice is one row.</summary>
/// <remarks>Tables sort upwards only, so every number is inverted to put the newest row first.</remarks>
internal static class RowKeys
{
    /// <summary>The partition of rows that are few, and read across streams.</summary>
    public const string AllStreams = "all";

    public static string PartitionOf(string stream) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(stream)), 0, 16);

    /// <summary>The time keeps apart the events of a recreated hub, whose sequence numbers repeat.</summary>
    public static string ForEvent(EventPosition position) => $"{~position.EnqueuedAt.Ticks:x16}{position.Source}{~position.Sequence:x16}";

    public static string ForReading(EventPosition position, int index) => $"{ForEvent(position)}{~index:x8}";

    /// <summary>For an anomaly that no event gave.</summary>
    public static string ForSilence(string stream, DateTime noticedAt) => $"{~noticedAt.Ticks:x16}{PartitionOf(stream)}{0:x8}";

    /// <summary>For an anomaly that a group gave. A stream has at most one for each second of its own time.</summary>
    public static string ForPeers(string stream, DateTime receivedAt, long second) =>
        $"{~receivedAt.Ticks:x16}{PartitionOf(stream)}{(uint)~second:x8}";

    /// <summary>Whether a text has the form of an anomaly's key, and so is safe to look up.</summary>
    public static bool IsAnomaly(string key) => key.Length == 56 && key.All(char.IsAsciiHexDigitLower);

    /// <summary>Sorts after every key of this time or later, and before every older key.</summary>
    public static string Before(DateTime time) => $"{AtOrBefore(time)}z";

    /// <summary>Sorts before every key of this time or earlier.</summary>
    public static string AtOrBefore(DateTime time) => $"{~time.Ticks:x16}";
}
