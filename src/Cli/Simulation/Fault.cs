namespace IdkS.Cli.Simulation;

/// <summary>Something that happens to one sensor. It changes the load that the sensor feels, and leaves the others true.</summary>
internal abstract record Fault(string Sensor)
{
    public abstract string Description { get; }

    public abstract double Distort(double load, long tick);

    /// <summary>Faults recur, so that a plant left running always has something to show.</summary>
    protected static bool IsDue(long tick, int first, int length) => tick >= first && (tick - first) % 900 < length;
}

internal sealed record Spike(string Sensor, int First, double Height) : Fault(Sensor)
{
    public override string Description => $"{Sensor} spikes for two seconds";

    public override double Distort(double load, long tick) => IsDue(tick, First, length: 2) ? load + Height : load;
}

/// <summary>No threshold on the sensor alone would fire.</summary>
internal sealed record BrokenCorrelation(string Sensor, int First) : Fault(Sensor)
{
    public override string Description => $"{Sensor} stays in its usual range, but stops following the other sensors";

    public override double Distort(double load, long tick) => IsDue(tick, First, length: 12) ? (load > 0.5 ? 0.2 : 0.8) : load;
}

/// <summary>A wander over hours, as the weather causes.</summary>
internal sealed record Drift(string Sensor, double Height) : Fault(Sensor)
{
    public override string Description => $"{Sensor} drifts slowly, which should be learnt without an alarm";

    public override double Distort(double load, long tick) => load + (Height * Math.Sin(Math.Tau * tick / 20_000));
}
