using IdkS.Alarms;
using IdkS.Settings;
using IdkS.Telemetry;

namespace IdkS.Service.Rules;

/// <summary>The features that are outside their limits now, or have been so lately that they may only be flapping.</summary>
internal sealed class Excursions : Dictionary<string, Excursions.Excursion>
{
    /// <summary>An operator drew the line, so passing it is worse than nearly anything that a detector finds.</summary>
    private const double Severity = 0.95;

    /// <summary>An alarm if a feature has just left its limits, or left them while muted and is muted no more.</summary>
    public Anomaly? Check(in Reading reading, Policy policy)
    {
        if (Count == 0 && policy.Limits.IsEmpty)
        {
            return null;
        }

        List<Contribution> news = [];
        foreach (var (name, value) in reading.Names.Zip(reading.Values))
        {
            var limit = policy.Limits.GetValueOrDefault(name);
            if ((value > limit?.Max ? limit.Max : value < limit?.Min ? limit.Min : null) is not { } bound)
            {
                Recover(name);
            }
            else if (!TryGetValue(name, out var known) || known.Inside > 0 || known.IsAbove != value > bound
                || (known.IsMuted && !policy.IsMuted))
            {
                this[name] = new(value > bound, policy.IsMuted);
                news.Add(new(name, value, bound, Share: 0));
            }
        }

        var causes = news.Take(Explanation.MostFeatures).Select(cause => cause with { Share = 1.0 / news.Count });
        return news.Count == 0 ? null : new(Severity, Episode: 0, [.. causes]) { Kind = AnomalyKind.Limit };
    }

    public Condition ConditionOf(string feature) =>
        !TryGetValue(feature, out var known) ? Condition.Ordinary : known.Inside > 0 ? Condition.Recovering : Condition.Faulty;

    private void Recover(string name)
    {
        if (Remove(name, out var known) && known.Inside + 1 < Tuning.Recovery)
        {
            this[name] = known with { Inside = known.Inside + 1 };
        }
    }

    /// <param name="Inside">For how many of its readings it has been back.</param>
    internal readonly record struct Excursion(bool IsAbove, bool IsMuted, int Inside = 0);
}
