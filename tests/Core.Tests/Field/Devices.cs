namespace IdkS.Core.Tests.Field;

/// <summary>Healthy devices, made up. The tests add the faults, and their right results are model-labelled.</summary>
internal static class Devices
{
    public static readonly DateTimeOffset Monday = new(2025, 9, 1, 0, 0, 0, TimeSpan.Zero);

    /// <summary>Readings some minutes apart, from a function of the row and of the hours since Monday began.</summary>
    public static Reading[] Every(double minutes, int rows, string names, Func<int, double, double[]> values) =>
    [
        .. Enumerable.Range(0, rows).Select(row => new Reading(Monday.AddMinutes(row * minutes), names.Split(' '), values(row, row * minutes / 60))),
    ];

    public static double Around(this Random random, double level, double noise, int digits = 3) =>
        Math.Round(level + (noise * random.Gaussian()), digits);

    /// <summary>Slow noise of some size.</summary>
    public static Func<double> Wander(this Random random, double size)
    {
        var at = 0.0;
        return () => at = (0.97 * at) + (0.243 * size * random.Gaussian());
    }

    /// <summary>From -1 before dawn to 1 in the afternoon.</summary>
    public static double Daylight(double hours) => -Math.Cos(Math.Tau * (hours - 4) / 24);

    public static Reading[] Greenhouse(Random random, int rows, double minutes = 5)
    {
        var (weather, damp) = (random.Wander(0.4), random.Wander(2));
        return Every(minutes, rows, "air humidity", (_, hours) =>
            [random.Around(24 + (3 * Daylight(hours)) + weather(), 0.08, 1), random.Around(65 - (8 * Daylight(hours)) + damp(), 0.4, 1)]);
    }

    /// <summary>A gas meter that counts about 0.2 a reading, times a factor.</summary>
    public static Reading[] Meter(Random random, int rows, Func<int, double> factor = null)
    {
        var (total, demand) = (73_400.0, random.Wander(0.02));
        return Every(5, rows, "gas", (row, hours) =>
            [Math.Round(total += (factor?.Invoke(row) ?? 1) * random.Around(0.2 + (0.06 * Daylight(hours)) + demand(), 0.01, 6), 3)]);
    }

    /// <summary>A workshop's load: high from 07:00 to 16:00 on working days, by a clock that may be some hours ahead.</summary>
    public static Reading[] Workshop(Random random, double minutes, int rows, Func<double, double> ahead = null) =>
        Every(minutes, rows, "load", (_, hours) =>
        {
            var local = hours + (ahead?.Invoke(hours) ?? 0);
            return [local / 24 % 7 < 5 && local % 24 is >= 7 and < 16 ? random.Around(65, 4) : random.Around(11, 0.6)];
        });

    /// <summary>A compressor that runs and rests for about as many readings as a function of the row gives.</summary>
    public static Reading[] Compressor(Random random, int rows, Func<int, (int On, int Off)> spells)
    {
        var (running, left) = (true, 0);
        return Every(1, rows, "power", (row, _) =>
        {
            if (--left <= 0)
            {
                running = !running;
                left = (int)Math.Round((running ? spells(row).On : spells(row).Off) * (0.85 + (0.3 * random.NextDouble())));
            }

            return [running ? random.Around(140, 3, 1) : random.Around(3, 0.2, 1)];
        });
    }

    /// <summary>The same readings with the features of both devices.</summary>
    public static Reading[] With(this Reading[] first, Reading[] second) =>
        [.. first.Zip(second, (a, b) => new Reading(a.Time, [.. a.Names, .. b.Names], [.. a.Values, .. b.Values]))];

    /// <summary>Changes one feature in some rows.</summary>
    public static Reading[] Set(this Reading[] readings, Range rows, string name, Func<double, double> change)
    {
        Array.ForEach(readings[rows], reading => reading[name] = change(reading[name]));
        return readings;
    }
}
