using IdkS.State;

namespace IdkS.Episodes;

/// <summary>The faults of one stream that began together, for as long as any of them goes on. Its properties are a stored format.</summary>
internal sealed class Episode
{
    /// <summary>How many readings the stream had had at its first anomaly.</summary>
    public long FirstReading { get; set; }

    public Audience Audience { get; set; }

    /// <summary>What it is stored as, if it is.</summary>
    public string? Id { get; set; }

    /// <summary>The readings since its last anomaly.</summary>
    public long Quiet { get; set; }

    /// <summary>Those that have ended stay, since they are part of how far it went.</summary>
    public List<FeatureFault> Faults { get; set; } = [];

    /// <summary>Null while any of its faults goes on.</summary>
    public Ending? FindEnding() => Faults.TrueForAll(fault => fault.Ending is not null)
        ? new(Faults.Max(fault => fault.Ending?.Outcome) ?? Outcome.Recovered, Faults.Max(fault => fault.Ending?.At))
        : null;

    public bool IsSilence() => Faults is [{ Kind: AnomalyKind.Silent }];

    public FeatureFault? FindLive(AnomalyKind kind, string feature) =>
        Faults.Find(fault => fault.Ending is null && fault.IsLike(kind, feature));

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        var (first, quiet) = (FirstReading, Quiet);
        state.Count(ref first);
        state.Count(ref quiet);
        (FirstReading, Quiet) = (first, quiet);

        // What has ended no longer decides anything.
        Faults.RemoveAll(fault => fault.Ending is not null);
        for (int index = 0, count = state.Length(Faults.Count); index < count; index++)
        {
            Faults.ItemOrNew(index).Exchange(ref state);
        }
    }
}

/// <summary>Who hears of an episode. Anomalies with different audiences share none.</summary>
internal enum Audience
{
    Everyone,

    /// <summary>It is stored, and told to nobody.</summary>
    Muted,

    /// <summary>A person has called its like normal. It is followed only to see whether it stays so.</summary>
    Excused,
}
