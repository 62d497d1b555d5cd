using System.Numerics;
using IdkS.Readings;
using IdkS.Signals;

namespace IdkS.Alarms;

/// <summary>Turns a feature's noted signals into findings.</summary>
internal static class FeatureEvidence
{
    // Until then, a feature that has not moved yet has shown too little for any move to be news.
    private const int SettledAfter = 256;

    public static void Gather(Channel channel, in Occasion now, List<Finding> news)
    {
        for (var noted = channel.Course.Panel.Noted | channel.Health.Panel.Noted; noted != 0; noted &= noted - 1)
        {
            var signal = (Signal)BitOperations.TrailingZeroCount(noted);
            var unwell = signal is Signal.Stuck or Signal.Missing;
            var panel = unwell ? channel.Health.Panel : channel.Course.Panel;
            var finding = Examine(channel, panel, signal, now.Features);
            if (((int)Tune.Off >> (int)signal & 1) != 0) { continue; }

            // A frozen value also looks calm and out of rhythm, and will soon be called what it is.
            var frozen = !unwell && !finding.IsSudden && (channel.Health.IsFreezing || (channel.Type == FeatureType.Angle && signal is not (Signal.Noisy or Signal.Calm)));
            if ((finding.Evidence > Tune.Notice || finding.IsFirstMove) && !frozen && (unwell || now.Matters(finding)) && channel.Screen.IsNews(finding, signal <= Signal.ShiftDown && panel[signal].Ordinary == 0 && Tune.RoutineAny > 0 ? 1 : panel.Value(signal), now))
            {
                news.Add(finding);
            }
        }
    }

    private static Finding Examine(Channel channel, Panel panel, Signal signal, int features)
    {
        var expected = signal is Signal.Stuck or Signal.Missing ? channel.Feature.Last : channel.ValueFor(channel.Course.Expected(signal));
        var floor = signal switch
        {
            <= Signal.ShiftDown => Math.Max(Tune.ResF * channel.Resolution, Tune.Other * panel[(Signal)((int)signal ^ 1)].Ordinary),
            Signal.Noisy => Tune.ResN * channel.Resolution,
            _ => panel[signal].Rule.Floor,
        };
        var bar = panel.Bar(signal, floor);
        if (signal <= Signal.ShiftDown)
        {
            var jump = signal <= Signal.Fall;
            bar += panel.Youth * ((Tune.ResA * channel.Resolution) + ((jump ? Tune.JumpL : Tune.ShiftL) * channel.Course.Noise) + ((jump ? Tune.JumpO : Tune.ShiftO) * panel[Signal.Noisy].Ordinary));
        }

        var isFirstMove = bar == 0;
        bar = bar > 0 ? bar : Math.Max(1, Math.Abs(expected)) * (panel.Readings > SettledAfter ? 1 / Finding.FirstMove : 2);

        // With more features, the strongest of them reaches further into its tail by chance.
        var evidence = Math.Min(panel.Value(signal) / bar, 1e30);
        var chance = 1 + (BitOperations.Log2((uint)features) * ((Tune.Lone * panel[signal].Tail(floor + 1e-30)) + (signal > Signal.Reset ? Tune.LoneSlow : Tune.LoneAll)));
        return new(channel, signal, evidence, evidence / chance, expected) { IsFirstMove = isFirstMove };
    }
}
