using IdkS.Service.Incidents;
using IdkS.Service.Streams.Findings;
using IdkS.Service.Streams.Samples;

namespace IdkS.Service.Fleets;

/// <summary>One thing that a stream or an operator tells the fleet. It is stored as JSON.</summary>
internal sealed record Message(EpisodeNews? News = null, Message.Restart? Forgotten = null, Message.Excuse? Marked = null)
{
    /// <summary>That a stream has forgotten its model.</summary>
    /// <param name="RetiredAfter">If it is retired too, when the hub took its last event.</param>
    internal sealed record Restart(string Stream, DateTime? RetiredAfter);

    /// <summary>That an episode of the kind <see cref="AnomalyKind.Peers"/> is normal, or no longer is.</summary>
    internal sealed record Excuse(EpisodeRecord Episode, bool IsNormal);
}

/// <summary>A row of the fleet's inbox: a message, or a digest of samples.</summary>
internal sealed record Letter(string Key, DateTime QueuedAt, Message Message, IReadOnlyList<Sample> Samples);
