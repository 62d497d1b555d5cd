using IdkS.Kernel.Points;
using IdkS.Kernel.Vectors;

namespace IdkS.Kernel;

/// <summary>One of the paper's t partitionings: ψ hyperspheres, each centred on a point of the window.</summary>
/// <remarks>
/// A point is in the sphere of its nearest centre, if it is nearer than that sphere's radius. Radii are squared.
/// After every step, radii and counts are exactly those of a fresh build with the same centres.
/// </remarks>
internal readonly struct Partitioning(Spheres spheres, int number, int first, int sampleSize)
{
    /// <summary>Its place among the kernel's partitionings.</summary>
    public int Number => number;

    /// <summary>Where its own begin among the kernel's spheres.</summary>
    public int FirstSphere => first;

    /// <summary>The window slots of the sample points s₁ … s_ψ.</summary>
    public Span<int> Centres => new(spheres.Centres, first, sampleSize);

    public Span<float> Radii => new(spheres.Radii, first, sampleSize);

    /// <summary>Window points in each sphere: this partitioning's part of the running sum Σ_Φ.</summary>
    public Span<int> Counts => new(spheres.Counts, first, sampleSize);

    /// <summary>Initialisation draws ψ distinct points from the whole window.</summary>
    public void Sample(SlidingWindow window, SplitMix64 random)
    {
        var everywhere = new SlotRange(0, window.Count, window.Capacity);
        for (var centre = 0; centre < Centres.Length; centre++)
        {
            Centres[centre] = Draw(everywhere, Centres[..centre], random);
        }
    }

    /// <summary>Computes radii, feature map and counts from scratch, for the present centres.</summary>
    public void Build(in FeatureMap map, Workspace work)
    {
        var window = map.Window;
        var table = map.TableOf(number);
        work.Geometry.FindNearest(map.Points, window, Centres, table);
        MeasureRadii(window, work);
        Recount(table, work);
    }

    /// <summary>The paper's incremental update, after new points have taken the slots of the obsolete ones.</summary>
    public void Update(in FeatureMap map, SlotRange step, Arrivals? arrivals, SplitMix64 random, Workspace work)
    {
        // 1. Replace the obsolete sample points by points of the new step.
        var replaced = ReplaceObsolete(step, random, work);

        // With the spheres unchanged, only the points that left and came matter. Those can be placed without a table.
        if (replaced.IsEmpty && !map.Keeps(number) && TryCountStep(step.Length, map.Window, work))
        {
            return;
        }

        // When a large share of the centres moved, picking out their points costs more than searching for all.
        if (!map.IsCurrent || !map.Keeps(number) || 4 * replaced.Length >= Centres.Length)
        {
            Build(map, work);
            return;
        }

        // 2. Update the feature map: in full for the new points, and for the others only where a centre moved.
        // 3. Update the sum of the feature vectors.
        var window = map.Window;
        var table = map.TableOf(number);
        if (replaced.IsEmpty)
        {
            work.Geometry.Tally(table.Slice(step.Start, step.BeforeWrap), Radii, Counts, -1);
            work.Geometry.Tally(table.Slice(0, step.AfterWrap), Radii, Counts, -1);
            work.Geometry.Tally(AssignStep(window, step, arrivals, table, work), Radii, Counts, +1);
        }
        else
        {
            // A moved centre changes its neighbours' radii too, so every sphere is counted again.
            AssignStep(window, step, arrivals, table, work);
            Reassign(window, replaced, table, work);
            MeasureRadii(window, work);
            Recount(table, work);
        }
    }

    /// <summary>Adds ⟨Φ(x), Σ_Φ⟩ for each window point x in the range. Needs a <see cref="Build"/> or <see cref="Update"/> first.</summary>
    public void AddMass(in FeatureMap map, SlotRange points, Span<float> mass, Workspace work)
    {
        var table = map.TableOf(number);
        work.Geometry.AddMass(table.Slice(points.Start, points.BeforeWrap), Radii, Counts, mass);
        work.Geometry.AddMass(table.Slice(0, points.AfterWrap), Radii, Counts, mass[points.BeforeWrap..]);
    }

    private static int Draw(SlotRange from, ReadOnlySpan<int> taken, SplitMix64 random)
    {
        while (true)
        {
            var slot = from[random.Next(from.Length)];
            if (!taken.Contains(slot))
            {
                return slot;
            }
        }
    }

    // Drawing without replacement keeps every set of ψ points equally likely: the paper's Proposition 1.
    private Span<int> ReplaceObsolete(SlotRange step, SplitMix64 random, Workspace work)
    {
        var count = 0;
        var centres = Centres;
        for (var centre = 0; centre < centres.Length; centre++)
        {
            if (step.Contains(centres[centre]))
            {
                centres[centre] = work.Drawn[count] = Draw(step, work.Drawn.AsSpan(0, count), random);
                work.Replaced[count++] = centre;
            }
        }

        return work.Replaced.AsSpan(0, count);
    }

    /// <returns>False if the counts were wrong before, as those of a damaged state can be.</returns>
    private bool TryCountStep(int count, SlidingWindow window, Workspace work)
    {
        Count(work.Obsolete, count, window, work, -1);
        Count(work.Step, count, window, work, +1);
        return !Counts.ContainsAnyExceptInRange(0, window.Count);
    }

    private void Count(PointTiles points, int count, SlidingWindow window, Workspace work, int sign)
    {
        var found = work.Results(count);
        work.Geometry.FindNearest(points, window, Centres, found);
        work.Geometry.Tally(found.Slice(0, count), Radii, Counts, sign);
    }

    private Assignments AssignStep(SlidingWindow window, SlotRange step, Arrivals? arrivals, Assignments table, Workspace work)
    {
        var found = work.Results(step.Length);
        if (arrivals is { IsWhole: true })
        {
            // That was before any centre moved, as for the older points.
            arrivals.CopyTo(number, found);
        }
        else
        {
            work.Geometry.FindNearest(work.Step, window, Centres, found);
        }

        found.Slice(0, step.BeforeWrap).CopyTo(table.Slice(step.Start, step.BeforeWrap));
        found.Slice(step.BeforeWrap, step.AfterWrap).CopyTo(table);
        return found.Slice(0, step.Length);
    }

    private void Reassign(SlidingWindow window, ReadOnlySpan<int> replaced, Assignments table, Workspace work)
    {
        var count = work.Geometry.Offer(window, Centres, replaced, table, work.Orphans);
        var orphans = work.Orphans.AsSpan(0, count);
        var found = work.Results(count);
        work.Geometry.FindNearest(work.Gather(window, orphans), window, Centres, found);
        for (var index = 0; index < orphans.Length; index++)
        {
            table.Centres[orphans[index]] = found.Centres[index];
            table.Distances[orphans[index]] = found.Distances[index];
        }
    }

    // The paper measures to the nearest other centre, which gives equal centres radius 0 and makes a constant signal wholly anomalous.
    // Here the radius reaches the nearest distinct centre; with none, the sphere holds just the centre's duplicates.
    private void MeasureRadii(SlidingWindow window, Workspace work)
    {
        var distances = work.Results(Centres.Length).Distances;
        work.Geometry.FindNearestDistinct(work.Gather(window, Centres), window, Centres, distances);
        var radii = Radii;
        for (var centre = 0; centre < radii.Length; centre++)
        {
            radii[centre] = float.IsFinite(distances[centre]) ? distances[centre] : float.Epsilon;
        }
    }

    private void Recount(Assignments table, Workspace work)
    {
        Counts.Clear();
        work.Geometry.Tally(table, Radii, Counts, +1);
    }
}
