namespace IdkS.Core.Tests.Kernel;

/// <summary>A partitioning built from scratch, straight from the definitions, with no thought for speed.</summary>
internal sealed class ObviousPartitioning
{
    private readonly float[][] _centres;

    public ObviousPartitioning(float[][] window, float[][] centres)
    {
        _centres = centres;
        Radii = [.. centres.Select(centre =>
            centres.Select(other => Distance(centre, other)).Where(distance => distance > 0).DefaultIfEmpty(0).Min())];
        var spheres = window.Select(SphereOf).ToArray();
        Counts = [.. centres.Select((_, sphere) => spheres.Count(found => found == sphere))];
    }

    public float[] Radii { get; }

    public int[] Counts { get; }

    public int Mass(float[] point) => SphereOf(point) is { } sphere ? Counts[sphere] : 0;

    public float Nearest(float[] point) => _centres.Min(centre => Distance(point, centre));

    private static float Distance(float[] a, float[] b) =>
        a.Zip(b, (x, y) => x - y).Aggregate(0f, (sum, difference) => MathF.FusedMultiplyAdd(difference, difference, sum));

    private int? SphereOf(float[] point)
    {
        var distance = Nearest(point);
        var nearest = Array.FindIndex(_centres, centre => Distance(point, centre) == distance);
        return distance == 0 || distance < Radii[nearest] ? nearest : null;
    }
}
