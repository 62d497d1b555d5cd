using IdkS.Learning;

namespace IdkS.Detection;

/// <summary>Finds the earlier rows that are most like an anomaly, apart from the features that are suspected of causing it.</summary>
internal static class Lookalikes
{
    // Enough that the first readings of a lasting fault, which alarm until they make a quorum, stay a minority.
    private const int Count = (2 * RecentPoints.Quorum) + 1;

    /// <summary>The best matches. Of equal ones the newest win, so with no other feature to go by they are the latest rows.</summary>
    public static long[] Find(Model model, long row, ReadOnlySpan<Deviation> deviations)
    {
        double largest = 0;
        foreach (var deviation in deviations)
        {
            largest = Math.Max(largest, deviation.Counts ? deviation.Squares : 0);
        }

        var distances = new double[row - model.WindowStart];
        var buffer = new float[distances.Length];
        for (var index = 0; index < deviations.Length; index++)
        {
            if (deviations[index].Squares < largest / 2)
            {
                var axis = model.Scaler.Axes[index];
                var earlier = axis.Feature.Rows(model.WindowStart, buffer);
                double value = axis.Feature[row], perUnit = 1.0 / axis.Scale;
                for (var at = 0; at < earlier.Length; at++)
                {
                    var difference = (earlier[at] - value) * perUnit;
                    distances[at] += difference * difference;
                }
            }
        }

        var best = new PriorityQueue<long, double>(Count);
        for (var age = 1; age <= distances.Length; age++)
        {
            // The queue's head is the worst match kept, and an older row must beat it outright.
            if (best.Count < Count)
            {
                best.Enqueue(row - age, -distances[^age]);
            }
            else
            {
                best.EnqueueDequeue(row - age, -distances[^age]);
            }
        }

        return [.. best.UnorderedItems.Select(match => match.Element)];
    }
}
