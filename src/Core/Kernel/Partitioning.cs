using IdkS.Kernel.Points;
using IdkS.Kernel.Vectors;

namespace IdkS.Kernel;

/// <summary>One of the paper's t partitionings: ψ hyperspheres, each centred on a point of the window.</summary>
/// <remarks>
/// A point is in the sphere of its nearest centre, if it is nearer than that sphere's radius. Radii are squared.
/// After every step, radii and counts are exactly those of a fresh build with the same centres.
/// </remarks>
internal sealed class Partitioning(int sampleSize)
{
    // Each window point's nearest centre. It is derived data, so it is never saved: the first step after a load rebuilds it.
    private AlignedFloats? _table;

    /// <summary>The window slots of the sample points s₁ … s_ψ.</summary>
    public int[] Centres { get; } = new int[sampleSize];

    public float[] Radii { get; } = new float[sampleSize];

    /// <summary>Window points in each sphere: this partitioning's part of the running sum Σ_Φ.</summary>
    public int[] Counts { get; } = new int[sampleSize];

    /// <summary>Where the step's points were placed on arrival, and which of the partitionings there this is.</summary>
    public (Arrivals? Log, int Lane) Arrived { get; set; }

    public int TableBytes => (_table?.Length ?? 0) * sizeof(float);

    public void DropTable() => _table = null;

    /// <summary>Initialisation draws ψ distinct points from the whole window.</summary>
    public void Sample(SlidingWindow window, SplitMix64 random)
    {
        var everywhere = new SlotRange(0, window.Count, window.Capacity);
        for (var centre = 0; centre < Centres.Length; centre++)
        {
            Centres[centre] = Draw(everywhere, Centres.AsSpan(0, centre), random);
        }
    }

    /// <summary>Computes radii, feature map and counts from scratch, for the present centres.</summary>
    public void Build(SlidingWindow window, Workspace work, bool keepTable)
    {
        _table = keepTable ? _table ?? new AlignedFloats(2 * window.Tiles.Capacity) : null;
        var table = keepTable ? Table(window) : work.Table(window.Count);
        work.Geometry.FindNearest(window.Tiles, window, Centres, table);
        MeasureRadii(window, work);
        Recount(table, work);
    }

    /// <summary>The paper's incremental update, after new points have taken the slots of the obsolete ones.</summary>
    public void Update(SlidingWindow window, SlotRange step, SplitMix64 random, Workspace work, bool keepTable)
    {
        // 1. Replace the obsolete sample points by points of the new step.
        var replaced = ReplaceObsolete(step, random, work);

        // When a large share of the centres moved, picking out their points costs more than searching for all.
        if (_table is null || 4 * replaced.Length >= Centres.Length)
        {
            Build(window, work, keepTable);
            return;
        }

        // 2. Update the feature map: in full for the new points, and for the others only where a centre moved.
        // 3. Update the sum of the feature vectors.
        var table = Table(window);
        if (replaced.IsEmpty)
        {
            // The spheres are unchanged, so only the points that left and came matter.
            work.Geometry.Tally(table.Slice(step.Start, step.BeforeWrap), Radii, Counts, -1);
            work.Geometry.Tally(table.Slice(0, step.AfterWrap), Radii, Counts, -1);
            work.Geometry.Tally(AssignStep(window, step, table, work), Radii, Counts, +1);
        }
        else
        {
            // A moved centre changes its neighbours' radii too, so every sphere is counted again.
            AssignStep(window, step, table, work);
            Reassign(window, replaced, table, work);
            MeasureRadii(window, work);
            Recount(table, work);
        }
    }

    /// <summary>Adds ⟨Φ(x), Σ_Φ⟩ for each window point x in the range. Needs a <see cref="Build"/> or <see cref="Update"/> first.</summary>
    public void AddMass(SlidingWindow window, SlotRange points, Span<float> mass, Workspace work)
    {
        var table = Table(window);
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

    private Assignments Table(SlidingWindow window) => new Assignments(_table!.Value.Span).Slice(0, PointTiles.RoundUp(window.Count));

    // Drawing without replacement keeps every set of ψ points equally likely: the paper's Proposition 1.
    private Span<int> ReplaceObsolete(SlotRange step, SplitMix64 random, Workspace work)
    {
        var count = 0;
        for (var centre = 0; centre < Centres.Length; centre++)
        {
            if (step.Contains(Centres[centre]))
            {
                Centres[centre] = work.Drawn[count] = Draw(step, work.Drawn.AsSpan(0, count), random);
                work.Replaced[count++] = centre;
            }
        }

        return work.Replaced.AsSpan(0, count);
    }

    private Assignments AssignStep(SlidingWindow window, SlotRange step, Assignments table, Workspace work)
    {
        var found = work.Results(step.Length);
        if (Arrived is ({ IsWhole: true } log, var lane))
        {
            // That was before any centre moved, as for the older points.
            log.CopyTo(lane, found);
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
        for (var centre = 0; centre < Radii.Length; centre++)
        {
            Radii[centre] = float.IsFinite(distances[centre]) ? distances[centre] : float.Epsilon;
        }
    }

    private void Recount(Assignments table, Workspace work)
    {
        Array.Clear(Counts);
        work.Geometry.Tally(table, Radii, Counts, +1);
    }
}
