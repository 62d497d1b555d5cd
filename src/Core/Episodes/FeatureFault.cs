using IdkS.State;
using IdkS.Time;

namespace IdkS.Episodes;

/// <summary>One thing that is wrong with one feature in an episode: how far and how long it has gone, and whether it is over.</summary>
/// <remarks>Its properties are a stored format.</remarks>
internal sealed class FeatureFault
{
    /// <summary>A fault is over after this many ordinary readings. By then flapping would have shown.</summary>
    public const int RecoveryReadings = 40;

    /// <summary>In seconds. A person has then had every shift and weekday to act, so what is still off is taken for normal.</summary>
    public const double AcceptAfter = 7 * 24 * 3600;

    /// <summary>In seconds from its start, how long its way back is no news. After a month, that is a change like any other.</summary>
    public const double WayBackMemory = 30 * 24 * 3600;

    /// <summary>Set between an anomaly and the end of its reading: whether the fault was there before.</summary>
    private bool? _wasThere;

    /// <summary>That of its furthest anomaly.</summary>
    public AnomalyKind Kind { get; set; }

    /// <summary>Empty for a silence.</summary>
    public string Feature { get; set; } = "";

    /// <summary>Tells it from the feature's earlier faults, in its source's own count.</summary>
    public long Onset { get; set; }

    /// <summary>What it read when it was furthest from <see cref="Expected"/>.</summary>
    public double Value { get; set; }

    public double Expected { get; set; }

    public double Severity { get; set; }

    /// <summary>For a kind that has a duration, how long it has lasted.</summary>
    public double? Seconds { get; set; }

    /// <summary>The seconds since its first anomaly.</summary>
    public double Age { get; set; }

    /// <summary>In how many readings it has been there.</summary>
    public long FaultyReadings { get; set; }

    /// <summary>How many ordinary readings have followed the last of those, and when the first of them was received.</summary>
    public int OrdinaryReadings { get; set; }

    public DateTime? OrdinarySince { get; set; }

    public Ending? Ending { get; set; }

    /// <summary>Whether another anomaly can be more of the same.</summary>
    public bool IsLike(AnomalyKind kind, string feature) => Feature == feature && Kind.Family == kind.Family;

    /// <summary>Takes one cause of an anomaly.</summary>
    public void Take(Anomaly anomaly, Contribution cause)
    {
        // A silence is over by the time that a reading tells of it, and the watch tells of it with no reading at all.
        _wasThere = anomaly.Kind == AnomalyKind.Silent ? null : FaultyReadings > 0;
        if (FaultyReadings++ == 0 || !Kind.HasDistance || Math.Abs(cause.Value - cause.Expected) > Math.Abs(Value - Expected))
        {
            (Kind, Value, Expected) = (anomaly.Kind, cause.Value, cause.Expected);
        }

        Seconds = anomaly.Duration?.TotalSeconds is { } seconds && !(Seconds > seconds) ? seconds : Seconds;
        (Severity, OrdinaryReadings, OrdinarySince) = (Math.Max(Severity, anomaly.Severity), 0, null);
    }

    /// <summary>Ends a reading. This is the one rule by which a fault ends.</summary>
    public void Follow(IFaultSource source, in Arrival reading)
    {
        Age += _wasThere == false ? 0 : reading.Seconds;
        if (_wasThere is not null)
        {
            _wasThere = null;
            return;
        }

        var standing = source.StandingOf(this);
        if (standing.Condition == Condition.Faulty)
        {
            Grow(standing, reading);
            (FaultyReadings, OrdinaryReadings, OrdinarySince) = (FaultyReadings + 1, 0, null);
        }
        else if (standing.Condition != Condition.Unknown)
        {
            (OrdinaryReadings, OrdinarySince) = (OrdinaryReadings + 1, OrdinarySince ?? reading.ReceivedAt);
        }

        Ending = standing.End is { } outcome ? new(outcome, reading.ReceivedAt)
            : OrdinaryReadings >= RecoveryReadings && standing.Condition == Condition.Ordinary ? new(Outcome.Recovered, OrdinarySince)
            : OrdinaryReadings == 0 && Age >= AcceptAfter && Kind.CanBecomeNormal ? new(Outcome.Accepted, reading.ReceivedAt)
            : null;
    }

    /// <summary>The fault as a reading shows it, in the form of an anomaly.</summary>
    public Anomaly AsAnomaly(double value, double expected) => new(Severity, Episode: 0, [new(Feature, value, expected, Share: 1)])
    {
        Kind = Kind,
        Duration = Seconds is { } seconds ? TimeSpan.FromSeconds(Math.Min(seconds, int.MaxValue)) : null,
    };

    /// <summary>Exchanges what decides when it ends. The library's detector tells no more than that.</summary>
    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        var (kind, feature, onset, age, ordinary) = ((int)Kind.Family, Feature, Onset, Age, OrdinaryReadings);
        state.Count(ref kind, byte.MaxValue);
        state.Text(ref feature);
        state.Count(ref onset);
        state.Number(ref age);
        state.Count(ref ordinary, int.MaxValue / 2);
        FaultyReadings = Math.Max(1, FaultyReadings);
        (Kind, Feature, Onset, Age, OrdinaryReadings) = ((AnomalyKind)kind, feature, onset, age, ordinary);
    }

    private void Grow(Standing standing, in Arrival reading)
    {
        Seconds += OrdinaryReadings == 0 ? reading.Seconds : 0;
        if (Kind.HasDistance && standing.Shown is var (value, expected)
            && (value - expected) / (Value - Expected) is > 1 and < double.PositiveInfinity)
        {
            (Value, Expected) = (value, expected);
        }
    }
}
