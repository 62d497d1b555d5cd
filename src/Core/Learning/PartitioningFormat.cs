using IdkS.Kernel;
using IdkS.State;

namespace IdkS.Learning;

/// <summary>Radii and counts are saved beside the centres, so that a loaded state scores without rebuilding anything.</summary>
internal static class PartitioningFormat
{
    public static void Save(StateWriter state, Partitioning partitioning)
    {
        for (var centre = 0; centre < partitioning.Centres.Length; centre++)
        {
            state.Count(partitioning.Centres[centre]);
            state.Count(partitioning.Counts[centre]);
        }

        state.Values<float>(partitioning.Radii);
    }

    public static void Restore(ref StateReader state, Partitioning partitioning, int points)
    {
        for (var centre = 0; centre < partitioning.Centres.Length; centre++)
        {
            var slot = state.Count(0, points - 1);
            StateReader.Require(!partitioning.Centres.AsSpan(0, centre).Contains(slot), "a centre appears twice");
            partitioning.Centres[centre] = slot;
            partitioning.Counts[centre] = state.Count(0, points);
        }

        state.Floats(partitioning.Radii, float.Epsilon, float.MaxValue);
    }
}
