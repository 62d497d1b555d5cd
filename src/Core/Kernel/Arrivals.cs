using IdkS.Kernel.Vectors;

namespace IdkS.Kernel;

/// <summary>
/// The nearest centres that a step's points had when they were scored, so that the update need not search for them again.
/// </summary>
/// <remarks>It is laid out [point][partitioning], as scoring gives them.</remarks>
internal sealed class Arrivals(int step, int firstPartitioning, int partitionings)
{
    private readonly float[] _centres = new float[step * partitionings];
    private readonly float[] _distances = new float[step * partitionings];
    private int _count;

    /// <summary>Whether it holds every point of the step. After a load it lacks the first ones.</summary>
    public bool IsWhole => _count == step;

    public int Bytes => 2 * sizeof(float) * _centres.Length;

    public void Add(ReadOnlySpan<float> centres, ReadOnlySpan<float> distances)
    {
        centres[..partitionings].CopyTo(_centres.AsSpan(_count * partitionings));
        distances[..partitionings].CopyTo(_distances.AsSpan(_count++ * partitionings));
    }

    public void Clear() => _count = 0;

    public void CopyTo(int partitioning, Assignments found)
    {
        for (int point = 0, at = partitioning - firstPartitioning; point < step; point++, at += partitionings)
        {
            (found.Centres[point], found.Distances[point]) = (_centres[at], _distances[at]);
        }
    }
}
