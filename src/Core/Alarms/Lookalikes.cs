using System.Numerics;
using IdkS.Learning;

namespace IdkS.Alarms;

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
            largest = Math.Max(largest, deviation.Counted);
        }

        var distances = new float[row - model.WindowStart];
        var buffer = new float[distances.Length];
        for (var index = 0; index < deviations.Length; index++)
        {
            if (deviations[index].Squares < largest / 2)
            {
                var axis = model.Scaler.Axes[index];
                AddSquares(axis.Feature.Rows(model.WindowStart, buffer), axis.Feature[row], axis.Scale, distances);
            }
        }

        // The queue's head is the worst match kept, and an older row must beat it outright.
        var latest = Enumerable.Range(1, Math.Min(Count, distances.Length));
        var best = new PriorityQueue<long, float>(latest.Select(age => (row - age, -distances[^age])));
        for (var age = Count + 1; age <= distances.Length; age++)
        {
            best.EnqueueDequeue(row - age, -distances[^age]);
        }

        return [.. best.UnorderedItems.Select(match => match.Element)];
    }

    private static void AddSquares(ReadOnlySpan<float> values, float from, float scale, Span<float> sums)
    {
        var at = 0;
        for (; at <= values.Length - Vector<float>.Count; at += Vector<float>.Count)
        {
            var differences = (new Vector<float>(values[at..]) - new Vector<float>(from)) / scale;
            (new Vector<float>(sums[at..]) + (differences * differences)).CopyTo(sums[at..]);
        }

        for (; at < values.Length; at++)
        {
            var difference = (values[at] - from) / scale;
            sums[at] += difference * difference;
        }
    }
}
