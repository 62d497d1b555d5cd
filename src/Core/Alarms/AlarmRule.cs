using System.Runtime.InteropServices;
using IdkS.Habits;
using IdkS.Signals;
using IdkS.State;

namespace IdkS.Alarms;

/// <summary>Decides whether a reading's findings make an alarm: one does so alone, or those of three features do so together.</summary>
internal sealed class AlarmRule
{
    // Three features that each reach this share of their bar are an alarm. Votes are bounded, so that one cannot carry two others.
    private const double Agreement = 0.9;
    private const double LeastVote = 0.5;
    private const double MostVote = 4;

    private readonly HoldOff _holdOff = new();

    /// <summary>Judges and learns findings, and leaves in the list those that are news.</summary>
    public bool Alarms(List<Finding> findings, in Occasion now)
    {
        KeepNews(findings, now);
        var (alone, together) = Weigh(findings);
        var strength = now.LeftOut == Part.Agreement ? alone : Math.Max(alone, together);

        // One fault shows in many features, one after the other. Only a gross one, or a loss of data, cannot wait for that to end.
        var isUrgent = alone > HoldOff.Gross || findings.Exists(finding => finding.Signal is Signal.Missing or Signal.Silence);
        var alarms = strength > now.Threshold && (isUrgent || now.LeftOut == Part.HoldOff || _holdOff.Admits(now.Row, strength));
        if (alarms)
        {
            _holdOff.Note(now.Row, strength, alarmed: true);
        }

        foreach (var finding in findings)
        {
            var alarmed = alarms && !finding.IsHeld;
            if (finding.Signal.IsEvent && (alarmed || finding.Alone > now.Threshold))
            {
                finding.Channel.Screen.HoldOff.Note(now.Row, finding.Evidence, alarmed);
            }
        }

        findings.RemoveAll(finding => finding.IsHeld);
        return alarms;
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct => _holdOff.Exchange(ref state);

    /// <summary>The strongest evidence alone, and the geometric mean of the three strongest features' sudden events.</summary>
    private static (double Alone, double Together) Weigh(List<Finding> findings)
    {
        double alone = 0, first = LeastVote, second = first, third = first;
        foreach (var finding in findings)
        {
            if (!finding.IsHeld)
            {
                alone = Math.Max(alone, finding.Alone);
                var vote = Math.Min(MostVote, finding.Vote);
                (first, second, third) = (Math.Max(first, vote), Math.Clamp(vote, second, first), Math.Clamp(vote, third, second));
            }
        }

        return (alone, second > LeastVote ? Math.Cbrt(first * second * third) / Agreement : 0);
    }

    /// <summary>Screens the findings, and makes one of each feature's events.</summary>
    private static void KeepNews(List<Finding> findings, in Occasion now)
    {
        var all = CollectionsMarshal.AsSpan(findings);
        var kept = 0;
        foreach (var finding in all)
        {
            if (finding.Channel.Screen.IsNews(finding, now))
            {
                var at = 0;
                while (at < kept && !(all[at].Channel == finding.Channel && all[at].Signal.IsEvent && finding.Signal.IsEvent))
                {
                    at++;
                }

                all[at] = at < kept ? Merge(all[at], finding) : finding;
                kept = Math.Max(kept, at + 1);
            }
        }

        foreach (ref var news in all[..kept])
        {
            var isAdmitted = news.Channel.Screen.HoldOff.Admits(now.Row, news.Evidence, isFresh: news.Signal != Signal.Level);
            news = news with { IsHeld = news.Signal.IsEvent && !isAdmitted && now.LeftOut != Part.HoldOff };
        }

        CollectionsMarshal.SetCount(findings, kept);
    }

    // Signals come from the plainest to the subtlest, and the first that is over its bar names the fault.
    // The kernel comes last. It sees the reading in another way, so its evidence adds to the rest.
    private static Finding Merge(in Finding earlier, in Finding later) =>
        (earlier.Evidence >= Math.Min(1, later.Evidence) ? earlier : later) with
        {
            Evidence = Math.Max(earlier.Evidence, later.Evidence),
            Vote = Math.Max(earlier.Vote, later.Vote),
            Alone = later.Signal == Signal.Novelty ? double.Hypot(earlier.Alone, later.Alone) : Math.Max(earlier.Alone, later.Alone),
        };
}
