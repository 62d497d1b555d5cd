using System.Runtime.Intrinsics;
using IdkS.Kernel.Points;

namespace IdkS.Kernel.Vectors;

/// <summary>The kernel's inner loops, at one vector width. All distances are squared.</summary>
/// <remarks>Centres are numbered in floats, so that a number can travel in the same lanes as its distance.</remarks>
internal abstract class Geometry
{
    /// <summary>How far past the orphans that it finds <see cref="Offer"/> may write.</summary>
    public const int SpareOrphans = 8;

    public static IReadOnlyList<Geometry> Widths { get; } =
        [new VectorGeometry<Lanes512>(), new VectorGeometry<Lanes256>(), new VectorGeometry<Lanes128>(), new VectorGeometry<OneLane>()];

    public static Geometry Fastest { get; } =
        Widths[Vector512.IsHardwareAccelerated ? 0 : Vector256.IsHardwareAccelerated ? 1 : Vector128.IsHardwareAccelerated ? 2 : 3];

    public abstract int Lanes { get; }

    /// <summary>The distance from one point to each of many, for as many whole tiles as <paramref name="distances"/> holds.</summary>
    public abstract void Measure(PointTiles points, ReadOnlySpan<float> from, Span<float> distances);

    /// <summary>Finds each point's nearest centre. Of equally near centres the first wins.</summary>
    public abstract void FindNearest(PointTiles points, SlidingWindow window, ReadOnlySpan<int> centres, Assignments result);

    /// <summary>Finds each point's distance to the nearest centre that differs from it: infinite if none does.</summary>
    public abstract void FindNearestDistinct(PointTiles points, SlidingWindow window, ReadOnlySpan<int> centres, Span<float> distances);

    /// <summary>Gives the centres that have moved, listed by number, the window points to which they are now nearest.</summary>
    /// <returns>How many former points they moved away from: the <paramref name="orphans"/>, which need a full search.</returns>
    public abstract int Offer(
        SlidingWindow window, ReadOnlySpan<int> centres, ReadOnlySpan<int> moved, Assignments table, Span<int> orphans);

    /// <summary>Adds <paramref name="sign"/> to a sphere's count for each assigned point that lies inside it.</summary>
    public abstract void Tally(Assignments points, ReadOnlySpan<float> radii, Span<int> counts, int sign);

    /// <summary>Adds to each assigned point's mass the count of the sphere that it lies inside, if any.</summary>
    public abstract void AddMass(Assignments points, ReadOnlySpan<float> radii, ReadOnlySpan<int> counts, Span<float> mass);

    /// <summary>
    /// Finds a point's nearest centre in many partitionings at once, one in each lane. The distances are laid out
    /// [centre][partitioning]; the outputs hold, for each partitioning, the least distance and its centre.
    /// </summary>
    public abstract void Locate(ReadOnlySpan<float> distances, Span<float> nearest, Span<float> centres);
}
