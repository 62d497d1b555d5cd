namespace IdkS.Service.Streams.Findings;

/// <summary>What a commit owes to Table storage. It is saved with the state, so that a crash after the commit loses nothing.</summary>
/// <param name="Rejects">Events that only the stream's state could refuse.</param>
internal sealed record Outbox(List<Outbox.Finding> Findings, List<RejectRecord> Rejects)
{
    /// <summary>The episodes that the commit changed, as it left them.</summary>
    public List<EpisodeRecord> Episodes { get; set; } = [];

    public static Outbox Empty() => new([], []);

    public void Owe(EpisodeRecord episode)
    {
        if (Episodes.FindLastIndex(owed => owed.Id == episode.Id) is >= 0 and var index)
        {
            Episodes.RemoveAt(index);
        }

        Episodes.Add(episode);
    }

    /// <param name="PreviousPeak">The episode's highest severity before this anomaly; 0 for its first.</param>
    /// <param name="Group">The one that its stream was in, if any.</param>
    /// <param name="Interval">The usual seconds between the stream's readings; 0 if it has no times.</param>
    internal sealed record Finding(AnomalyRecord Anomaly, double PreviousPeak, string? Group = null, double Interval = 0);
}
