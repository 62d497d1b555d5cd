using IdkS.Readings;

namespace IdkS.Learning;

/// <summary>A feature's place in the kernel's space.</summary>
internal sealed class Axis(Feature feature, int number)
{
    public Feature Feature { get; } = feature;

    /// <summary>The feature's place in the history.</summary>
    public int Number { get; } = number;

    /// <summary>The offset that maps to 0.</summary>
    public float Centre { get; set; }

    /// <summary>The difference that maps to 1.</summary>
    public float Scale
    {
        get;
        set => (field, PerUnit) = (value, 1.0 / value);
    }

    /// <summary>1 / <see cref="Scale"/>, because multiplying is quicker than dividing.</summary>
    public double PerUnit { get; private set; }

    /// <summary>How much the shape of a shingle is magnified against its level.</summary>
    public float Gain { get; set; } = 1;

    /// <summary>The latest measurement, which <see cref="Centre"/> and <see cref="Scale"/> follow only now and then.</summary>
    public Spread Spread { get; set; }
}
