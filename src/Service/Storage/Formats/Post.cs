using IdkS.Service.Streams.Findings;

namespace IdkS.Service.Storage.Formats;

/// <summary>A request that the webhook's receiver has not taken yet, and when to try it next.</summary>
/// <param name="Id">The <c>webhook-id</c> of every attempt.</param>
internal sealed record Post(string Id, string Format, int Episodes, DateTime CreatedAt)
{
    public int Failures { get; init; }

    public DateTime DueAt { get; init; }

    /// <summary>The receiver has asked for no post at all before this time.</summary>
    public DateTime QuietUntil { get; init; }

    /// <param name="Notices">What the post stands for.</param>
    /// <param name="Body">The very bytes of every attempt.</param>
    internal sealed record Content(IReadOnlyList<Notice> Notices, byte[] Body);
}
