namespace IdkS.Service.Incidents;

/// <summary>What an incident keeps of one of its episodes.</summary>
/// <param name="Onset">When it began, in seconds of the device's time.</param>
/// <param name="StartedAt">When that was received.</param>
internal sealed record Part(string Stream, string? Group, Symptom[] Symptoms, double Onset, DateTime StartedAt)
{
    public double Severity { get; set; }

    public DateTime? ResolvedAt { get; set; }

    /// <summary>Its severity when a receiver was last told of it.</summary>
    public double Told { get; set; }

    public bool IsOfPeers() => Symptoms[0].Way is Way.AbovePeers or Way.BelowPeers;
}
