using IdkS.Alarms;

namespace IdkS.Service.Rules;

/// <summary>An episode that is still going on. It lasts until the features that its anomalies have blamed are ordinary again.</summary>
/// <remarks>It is stored as JSON in the stream's ledger.</remarks>
internal sealed class OpenEpisode
{
    public required long FirstReading { get; init; }

    public required bool IsMuted { get; init; }

    /// <summary>What it is stored as.</summary>
    public string? Id { get; set; }

    /// <summary>Those whose faults are not over.</summary>
    public List<string> Features { get; set; } = [];

    /// <summary>The readings since its last anomaly.</summary>
    public long Quiet { get; set; }

    /// <summary>When the first of the ordinary readings since was received.</summary>
    public DateTime? OrdinarySince { get; set; }

    /// <summary>Whether a fault has ended by lasting so long that it became the new normal.</summary>
    public bool IsAccepted { get; set; }

    public void Take(Anomaly anomaly, DateTime? now)
    {
        // A silence is over by the time that a reading tells of it.
        var isOver = anomaly.Kind == AnomalyKind.Silent;
        var blamed = anomaly.Features.Take(isOver ? 0 : anomaly.Kind == AnomalyKind.Limit ? anomaly.Features.Count : 1);
        (Features, Quiet, OrdinarySince) = ([.. Features.Union(blamed.Select(cause => cause.Name))], 0, isOver ? now : null);
    }

    /// <summary>Takes a reading that gave it no anomaly.</summary>
    public void Follow(Excursions excursions, Detector detector, DateTime? now)
    {
        var worst = Condition.Ordinary;
        for (var index = Features.Count - 1; index >= 0; index--)
        {
            var condition = (Condition)Math.Max((int)excursions.ConditionOf(Features[index]), (int)detector.ConditionOf(Features[index]));
            worst = condition > worst ? condition : worst;
            if (condition < Condition.Recovering)
            {
                IsAccepted |= condition == Condition.Accepted;
                Features.RemoveAt(index);
            }
        }

        (Quiet, OrdinarySince) = (Quiet + 1, worst == Condition.Faulty ? null : OrdinarySince ?? now);
    }
}
