using IdkS.Alarms;
using IdkS.Episodes;
using IdkS.Telemetry;

namespace IdkS.Service.Rules;

/// <summary>The features that are outside their limits now, each with whether it is above.</summary>
internal sealed class Excursions : Dictionary<string, bool>
{
    /// <summary>An operator drew the line, so passing it is worse than nearly anything that a detector finds.</summary>
    private const double Severity = 0.95;

    /// <summary>How a feature stands to its limit in a reading. One that has no limit any more has been answered.</summary>
    public static Standing StandingOf(string feature, in Reading reading, Policy policy) =>
        !policy.Limits.TryGetValue(feature, out var limit) ? Standing.Ended(Outcome.Answered)
        : Array.IndexOf(reading.Names, feature) is not (>= 0 and var index) ? new(Condition.Unknown)
        : BoundPassed(reading.Values[index], limit) is { } bound ? Standing.Showing(reading.Values[index], bound)
        : Standing.Ordinary;

    /// <summary>An alarm if a feature has just left its limits.</summary>
    public Anomaly? Check(in Reading reading, Policy policy)
    {
        if (Count == 0 && policy.Limits.IsEmpty)
        {
            return null;
        }

        // One whose rule is gone must alarm again when that is back.
        foreach (var name in Keys)
        {
            if (!policy.Limits.ContainsKey(name))
            {
                Remove(name);
            }
        }

        List<Contribution> news = [];
        foreach (var (name, value) in reading.Names.Zip(reading.Values))
        {
            if (BoundPassed(value, policy.Limits.GetValueOrDefault(name)) is not { } bound)
            {
                Remove(name);
            }
            else if (!TryGetValue(name, out var isAbove) || isAbove != value > bound)
            {
                this[name] = value > bound;
                news.Add(new(name, value, bound, Share: 0));
            }
        }

        var causes = news.Take(Explanation.MostFeatures).Select(cause => cause with { Share = 1.0 / news.Count });
        return news.Count == 0 ? null : new(Severity, Episode: 0, [.. causes]) { Kind = AnomalyKind.Limit };
    }

    private static double? BoundPassed(double value, Rule.Limit? limit) =>
        value > limit?.Max ? limit.Max : value < limit?.Min ? limit.Min : null;
}
