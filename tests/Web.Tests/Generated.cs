using IdkS.Telemetry;

namespace IdkS.Web.Tests;

internal static class Generated
{
    /// <summary>A fan whose speed follows its duty, but is a fifth too low in some readings.</summary>
    public static Reading[] Fan(string stream, int count, Range slow)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, count).Select(index => Read(index, 50 + (20 * Math.Sin(index / 9.0)) + (10 * random.NextDouble())))];

        Reading Read(int index, double duty)
        {
            var health = index >= slow.Start.Value && index < slow.End.Value ? 0.8 : 1;
            return new(stream, null, ["duty", "speed"], [Math.Round(duty), Math.Round((30 * duty * health) + (20 * random.NextDouble()))]);
        }
    }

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
