using IdkS.Telemetry;

namespace IdkS.Web.Tests;

internal static class Generated
{
    /// <summary>Steady readings, but for one feature that leaps from about 2 to 50 at the given reading numbers.</summary>
    public static IEnumerable<Reading> Spiking(string stream, int count, int[] spikes, string feature = "vibration")
    {
        var random = new Random(1);
        string[] names = ["pressure", feature];
        return Enumerable.Range(1, count).Select(number =>
            new Reading(stream, null, names, [Near(101_325, 500), spikes.Contains(number) ? 50 : Near(2, 0.1)]));

        double Near(double centre, double reach) => Math.Round(centre + (reach * ((2 * random.NextDouble()) - 1)), 2);
    }
}
