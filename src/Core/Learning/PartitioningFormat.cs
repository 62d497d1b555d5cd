using IdkS.Kernel;
using IdkS.State;

namespace IdkS.Learning;

/// <summary>Radii and counts are saved beside the centres, so that a loaded state scores without rebuilding anything.</summary>
internal static class PartitioningFormat
{
    public static void Save(StateWriter state, Partitioning partitioning)
    {
        Span<int> centres = partitioning.Centres, counts = partitioning.Counts;
        for (var centre = 0; centre < centres.Length; centre++)
        {
            state.Count(centres[centre]);
            state.Count(counts[centre]);
        }

        state.Values<float>(partitioning.Radii);
    }

    public static void Restore(ref StateReader state, Partitioning partitioning, int points)
    {
        Span<int> centres = partitioning.Centres, counts = partitioning.Counts;
        Span<ulong> taken = stackalloc ulong[(points / 64) + 1];
        for (var centre = 0; centre < centres.Length; centre++)
        {
            var slot = centres[centre] = state.Count(0, points - 1);
            StateReader.Require((taken[slot / 64] & (1UL << slot)) == 0, "a centre appears twice");
            taken[slot / 64] |= 1UL << slot;
            counts[centre] = state.Count(0, points);
        }

        state.Floats(partitioning.Radii, float.Epsilon, float.MaxValue);
    }
}
