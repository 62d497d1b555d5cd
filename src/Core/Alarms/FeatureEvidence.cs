using System.Numerics;
using IdkS.Readings;
using IdkS.Signals;

namespace IdkS.Alarms;

/// <summary>Turns a feature's noted signals into findings.</summary>
internal static class FeatureEvidence
{
    // Any move of a feature that has rested for this many readings is overwhelming evidence.
    private const int AtRestAfter = 256;
    private const double Overwhelming = 1e9;

    // In ordinary peaks, or in steps of noise.
    private const double FarOut = 5;

    // In units of the feature's noise: what is added to the bar for a move, and the least that a lone move must reach.
    private const double Steadying = 0.8;
    private const double LeastAlone = 3;

    // The bar for a move is at least this share of the ordinary move the other way.
    private const double Mirrored = 0.3;

    // How much each doubling of the features adds to a lone signal's bar, per unit of its tail.
    private const double Chance = 0.35;
    private const double TailOfStates = 3;

    public static void Gather(Channel channel, in Occasion now, List<Finding> findings)
    {
        for (var noted = channel.Course.Panel.Noted | channel.Health.Panel.Noted; noted != 0; noted &= noted - 1)
        {
            var signal = (Signal)BitOperations.TrailingZeroCount(noted);
            if (now.Heeds(signal) && Applies(signal, channel) && Examine(channel, signal, now) is { } finding)
            {
                findings.Add(finding);
            }
        }
    }

    // An angle has no level to hold. And a frozen value also looks calm and out of rhythm, but will soon be called what it is.
    private static bool Applies(Signal signal, Channel channel) => signal switch
    {
        Signal.Level or Signal.StaysHigh or Signal.StaysLow or Signal.Schedule when channel.Type == FeatureType.Angle => false,
        _ => signal.IsEvent || signal.IsHealth || !channel.Health.IsFreezing,
    };

    private static Finding? Examine(Channel channel, Signal signal, in Occasion now)
    {
        var panel = signal.IsHealth ? channel.Health.Panel : channel.Course.Panel;
        var size = panel.Value(signal);
        var bar = signal.IsMove ? BarForMove(channel, signal) : signal == Signal.Noisy ? BarForNoise(channel) : panel.Bar(signal);
        if (size <= Panel.Notice * bar)
        {
            return null;
        }

        var expected = signal.IsHealth ? channel.Feature.Last : channel.ValueFor(channel.Course.Expected(signal));
        var least = signal.IsHealth ? 0 : now.Options.MinimumDeviations.GetValueOrDefault(channel.Feature.Name);
        if (Math.Abs(channel.Feature.Last - expected) < least)
        {
            return null;
        }

        // A feature that has never moved is measured by its own value.
        var gravity = Math.Min(1e20, size / (bar > 0 ? bar : 2 * Math.Max(1, Math.Abs(expected))));
        var evidence = bar > 0 || panel.Readings <= AtRestAfter ? gravity : Overwhelming * gravity;

        return new(channel, signal, size, evidence, expected)
        {
            Alone = Alone(channel, signal, size, evidence, now.Features),
            Gravity = gravity,
            IsFarOut = signal.IsJump && size > FarOut * panel[signal].Ordinary,
            IsKnownLeap = signal.IsJump && evidence < 1 && size > FarOut * panel[Signal.Noisy].Ordinary,
            IsFromRest = signal.IsMove && panel[signal].Ordinary == 0,
        };
    }

    // Of many features, the strongest reaches further by chance, and the more so the more erratic its peaks are.
    private static double Alone(Channel channel, Signal signal, double size, double evidence, int features)
    {
        if (signal.IsHealth)
        {
            return evidence;
        }

        var fence = channel.Course.Panel[signal];
        var tail = signal.IsMove ? fence.Tail(channel.Resolution) : fence.Tail(fence.Rule.Floor) + TailOfStates;
        evidence /= 1 + (Chance * tail * BitOperations.Log2((uint)features / 2));
        return signal.IsMove ? Math.Min(evidence, size / (LeastAlone * Noise(channel.Course.Panel, 0))) : evidence;
    }

    // A move is measured from the edge of the readings before it, so its peaks are near 0 and vary widely. Noise steadies the bar.
    private static double BarForMove(Channel channel, Signal signal)
    {
        // A feature that has only gone one way so far may yet go the other, and it may always come to rest faster than it starts.
        var (course, panel) = (channel.Course, channel.Course.Panel);
        var mirrored = signal == Signal.Fall && course.Rhythm.IsRest(channel.Judged) ? 2 : Mirrored * panel.Youth * panel.Youth;
        return Math.Max(panel.Bar(signal), mirrored * panel[signal.Opposite].Ordinary)
            + (Steadying * Noise(panel, signal.IsJump ? 0 : course.Change.Noise))
            + (Resolution.Tolerance * channel.Resolution);
    }

    private static double Noise(Panel panel, double least) => Math.Sqrt(panel.Youth) * Math.Max(least, panel[Signal.Noisy].Ordinary);

    // It takes more than a few steps, however large, to make a feature noisy.
    private static double BarForNoise(Channel channel)
    {
        var panel = channel.Course.Panel;
        var fewSteps = 3 * Change.LargestStep(channel.Resolution, panel) / Change.AverageLength;
        return Math.Max(Math.Max(panel.Bar(Signal.Noisy), channel.Resolution), panel[Signal.Noisy].Ordinary + fewSteps);
    }
}
