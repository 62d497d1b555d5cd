namespace IdkS.Cli.Simulation;

/// <summary>Something that happens to a machine, from tick <paramref name="First"/> on. It leaves the other sensors true.</summary>
internal abstract record Fault(string? Sensor, int First, int Length)
{
    /// <summary>Faults recur once the detector has forgotten them. Sooner, it would take the milder ones for habits.</summary>
    public const int TicksBetween = 6 * 3600;

    public abstract string Description { get; }

    public bool IsActive(long tick) => tick >= First && (tick - First) % TicksBetween < Length;

    /// <summary>The load that the sensor feels while the fault is active, or null if it feels nothing and repeats itself.</summary>
    public virtual double? Distort(double load, long tick) => null;
}

internal sealed record Spike(string Sensor, int First, double Height) : Fault(Sensor, First, Length: 2)
{
    public override string Description => $"{Sensor} spikes for two seconds";

    public override double? Distort(double load, long tick) => load + Height;
}

/// <summary>No threshold on the sensor alone would fire.</summary>
internal sealed record BrokenRelation(string Sensor, int First) : Fault(Sensor, First, Length: 90)
{
    public override string Description => $"{Sensor} slides out of step with the load for a minute and a half, inside its usual range";

    public override double? Distort(double load, long tick) =>
        double.Lerp(load, 1 - load, 0.6 * Math.Sin(Math.PI * ((tick - First) % TicksBetween) / Length));
}

internal sealed record Freeze(string Sensor, int First) : Fault(Sensor, First, Length: 300)
{
    public override string Description => $"{Sensor} freezes at an ordinary value";
}

/// <summary>Long enough to be overdue even in a replay, whose batches teach the service to wait a quarter of an hour.</summary>
internal sealed record Outage(int First) : Fault(Sensor: null, First, Length: 1200)
{
    public override string Description => "loses its network for twenty minutes";
}

internal sealed record Leak(string Sensor, int First) : Fault(Sensor, First, Length: 60)
{
    public override string Description => $"{Sensor}, a running total, counts too fast for a minute";

    public override double? Distort(double load, long tick) => load + 3;
}

/// <summary>A wander over hours, as the weather causes. One that is large beside the sensor's usual swing would alarm.</summary>
internal sealed record Drift(string Sensor, double Height) : Fault(Sensor, First: 0, Length: TicksBetween)
{
    public override string Description => $"{Sensor} drifts a little, which should be learnt without an alarm";

    public override double? Distort(double load, long tick) => load + (Height * Math.Sin(Math.Tau * tick / 20_000));
}
