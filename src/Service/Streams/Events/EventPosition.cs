using System.IO.Hashing;
using System.Text;

namespace IdkS.Service.Streams.Events;

/// <summary>An event's place in its hub, which is the same each time that it is delivered.</summary>
/// <param name="Hub">The hub's namespace and name.</param>
/// <param name="EnqueuedAt">When the hub took the event, in UTC.</param>
internal readonly record struct EventPosition(string Hub, string Partition, long Sequence, DateTime EnqueuedAt)
{
    public DateTime EnqueuedAt { get; } = DateTime.SpecifyKind(EnqueuedAt, DateTimeKind.Utc);

    /// <summary>Stands for the hub and partition, in sixteen characters that are safe in a key. Hub names ignore case.</summary>
    public string Source => $"{XxHash3.HashToUInt64(Encoding.UTF8.GetBytes($"{Hub.ToUpperInvariant()}\n{Partition}")):x16}";
}
