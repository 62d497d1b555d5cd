using IdkS.Learning;
using IdkS.Signals;

namespace IdkS.Alarms;

/// <summary>Turns the kernel's novelty into findings about the features that cause it.</summary>
internal static class KernelEvidence
{
    /// <summary>Adds a finding for the feature that is furthest from the kernel's nearest centres.</summary>
    public static void Gather(Model model, IReadOnlyList<Channel> channels, in Occasion now, List<Finding> news)
    {
        double Evidence(Signal signal) => (model.Panel.Noted >> (int)signal & 1) == 0 || ((int)Tune.Off >> (int)signal & 1) != 0 ? 0 : model.Panel.Value(signal) / model.Panel.Bar(signal);
        var signal = Evidence(Signal.Novelty) >= Evidence(Signal.LastingNovelty) ? Signal.Novelty : Signal.LastingNovelty;
        if (Evidence(signal) <= Occasion.LeastThreshold)
        {
            return;
        }

        var (evidence, main, expected) = Blame(model, now);
        evidence = Math.Min(1e30, evidence * Evidence(signal));
        var finding = new Finding(channels[main], signal, evidence, evidence, channels[main].ValueFor(expected));
        if (evidence > Occasion.LeastThreshold && finding.Channel.Screen.IsNews(finding, model.Panel.Value(signal), now))
        {
            news.Add(finding);
        }
    }

    private static (double, int, double) Blame(Model model, in Occasion now)
    {
        Span<long> neighbours = stackalloc long[model.Ladder.Neighbours];
        Span<Deviation> deviations = stackalloc Deviation[model.Scaler.Axes.Length];
        model.FindNeighbours(neighbours);
        var evidence = Deviation.Measure(model, now.Row, neighbours, now.Options, deviations);
        var main = 0;
        for (var index = 1; index < deviations.Length; index++)
        {
            main = deviations[index].Counted > deviations[main].Counted ? index : main;
        }

        var axis = model.Scaler.Axes[main];
        return (evidence, axis.Number, axis.Feature.Origin + deviations[main].Expected);
    }

    /// <summary>The features that deviate, each with its squared deviation as its share.</summary>
    public static IEnumerable<(Channel Channel, Contribution Cause)> Causes(Model model, IReadOnlyList<Channel> channels, Occasion now)
    {
        var neighbours = new long[model.Ladder.Neighbours];
        var deviations = new Deviation[model.Scaler.Axes.Length];
        model.FindNeighbours(neighbours);
        Deviation.Measure(model, now.Row, neighbours, now.Options, deviations);

        // The nearest centres lean towards the fault. Rows that match on the other features alone say what was to be expected.
        var matched = new Deviation[deviations.Length];
        if (model.Scaler.Lags == 1 && Deviation.Measure(model, now.Row, Lookalikes.Find(model, now.Row, deviations), now.Options, matched) > 0)
        {
            deviations = matched;
        }

        foreach (var (axis, deviation) in model.Scaler.Axes.ToArray().Zip(deviations).Where(pair => pair.Second.Counts))
        {
            var channel = channels[axis.Number];
            var value = deviation.Lag == 0 || channel.Type != FeatureType.Gauge ? channel.Feature.Last : channel.Feature.ValueAt(now.Row - deviation.Lag);
            var expected = channel.ValueFor(axis.Feature.Origin + deviation.Expected);
            yield return (channel, new(channel.Feature.Name, value, expected, Math.Max(double.Epsilon, deviation.Squares)));
        }
    }
}
