using System.Text.Json.Serialization;
using IdkS.Service.Incidents;

namespace IdkS.Service.Storage.Formats;

/// <summary>A request that a receiver has not taken yet, and when to try it next.</summary>
/// <param name="Id">The <c>webhook-id</c> of every attempt.</param>
internal sealed record Post(string Id, string Format, int Episodes, DateTime CreatedAt)
{
    public int Failures { get; init; }

    public DateTime DueAt { get; init; }

    /// <summary>The receiver has asked for no post at all before this time.</summary>
    public DateTime QuietUntil { get; init; }

    /// <summary>Its content is too large for its row.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool HasBlob { get; init; }

    /// <summary>It is part of a post that was split, so its notices no longer wait.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsPart { get; init; }

    /// <param name="Notices">What the post stands for.</param>
    /// <param name="Body">The very bytes of every attempt.</param>
    internal sealed record Content(IReadOnlyList<Notice> Notices, byte[] Body);
}
