namespace IdkS.Kernel;

/// <summary>The hyperspheres of all a kernel's partitionings, laid out [partitioning][centre].</summary>
internal sealed class Spheres(int count)
{
    /// <summary>The window slots of the sample points.</summary>
    public int[] Centres { get; } = new int[count];

    public float[] Radii { get; } = new float[count];

    public int[] Counts { get; } = new int[count];

    public int Bytes => (sizeof(int) + sizeof(float) + sizeof(int)) * count;
}
