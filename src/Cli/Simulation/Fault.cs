namespace IdkS.Cli.Simulation;

/// <summary>Something that happens to one sensor. It changes the load that the sensor feels, and leaves the others true.</summary>
internal abstract record Fault(string Sensor)
{
    public abstract double Distort(double load, long tick);

    /// <summary>Faults recur, so that a plant left running always has something to show.</summary>
    protected static bool IsDue(long tick, int first, int length) => tick >= first && (tick - first) % 900 < length;
}

/// <summary>A short jump, far out of the sensor's range.</summary>
internal sealed record Spike(string Sensor, int First, double Height) : Fault(Sensor)
{
    public override double Distort(double load, long tick) => IsDue(tick, First, length: 2) ? load + Height : load;
}

/// <summary>The sensor stays within its usual range, so no threshold on it would fire, but it disagrees with the others.</summary>
internal sealed record BrokenCorrelation(string Sensor, int First) : Fault(Sensor)
{
    public override double Distort(double load, long tick) => IsDue(tick, First, length: 12) ? (load > 0.5 ? 0.2 : 0.8) : load;
}

/// <summary>A slow wander over hours, as the weather causes. It deserves no alarm.</summary>
internal sealed record Drift(string Sensor, double Height) : Fault(Sensor)
{
    public override double Distort(double load, long tick) => load + (Height * Math.Sin(Math.Tau * tick / 20_000));
}
