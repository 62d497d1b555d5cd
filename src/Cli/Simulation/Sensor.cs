namespace IdkS.Cli.Simulation;

/// <summary>A quantity that follows its machine's load, as a real instrument reports it: noisy and rounded.</summary>
/// <param name="Name">The feature's name.</param>
/// <param name="Idle">The true value at no load.</param>
/// <param name="Full">The true value at full load.</param>
/// <param name="Noise">The standard deviation of the measurement.</param>
/// <param name="Decimals">The instrument's resolution.</param>
/// <param name="IsMeter">Whether it reports the running total of what it measures.</param>
internal sealed record Sensor(string Name, double Idle, double Full, double Noise, int Decimals, bool IsMeter = false)
{
    public double Read(double load, double last, Random random) =>
        Math.Round((IsMeter ? last : 0) + double.Lerp(Idle, Full, load) + (Noise * random.NextGaussian()), Decimals);
}
