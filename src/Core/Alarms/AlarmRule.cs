using IdkS.Habits;
using IdkS.Signals;
using IdkS.State;

namespace IdkS.Alarms;

/// <summary>Decides whether a reading's news makes an alarm: one finding does so alone, or three features do so together.</summary>
internal sealed class AlarmRule
{
    private readonly HoldOff _holdOff = new();

    /// <summary>Judges findings, and leaves in the list the strongest of each feature.</summary>
    /// <returns>The strength of the alarm, or 0 if there is none.</returns>
    public double Judge(List<Finding> news, in Occasion now)
    {
        KeepStrongest(news);
        var row = now.Row;
        double alone = 0, first = Tune.Pad, second = first, third = first;
        var unwell = false;
        foreach (var finding in news)
        {
            if (!finding.IsSudden || finding.Channel.Screen.HoldOff.Admits(row, finding.Evidence))
            {
                alone = Math.Max(alone, finding.Alone);
                unwell |= finding.Signal is Signal.Missing or Signal.Silence;
                var evidence = finding.IsSudden ? Math.Min(Tune.Cap, finding.Evidence) : 0;
                (first, second, third) = (Math.Max(first, evidence), Math.Clamp(evidence, second, first), Math.Clamp(evidence, third, second));
            }
        }

        var together = second > Tune.Pad ? Math.Cbrt(first * second * third) / Tune.Together : 0;
        var strength = Math.Max(alone, together);
        var alarms = strength > now.Threshold && (unwell || alone > Tune.StreamGross || _holdOff.Admits(row, strength));
        if (alarms || (strength > now.Threshold && Tune.StreamOn > 0))
        {
            _holdOff.Note(row, strength, alarms);
        }

        var kept = 0;
        for (var index = 0; index < news.Count; index++)
        {
            var finding = news[index];
            var admitted = !finding.IsSudden || finding.Channel.Screen.HoldOff.Admits(row, finding.Evidence);
            if (finding.IsSudden && ((alarms && admitted) || finding.Alone > now.Threshold))
            {
                finding.Channel.Screen.HoldOff.Note(row, finding.Evidence, alarms && admitted);
            }

            news[kept] = finding;
            kept += admitted ? 1 : 0;
        }

        news.RemoveRange(kept, news.Count - kept);
        return alarms ? strength : 0;
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct => _holdOff.Exchange(ref state);

    private static void KeepStrongest(List<Finding> news)
    {
        var kept = 0;
        for (var index = 0; index < news.Count; index++)
        {
            var (finding, at) = (news[index], 0);
            while (at < kept && (news[at].Channel != finding.Channel || news[at].IsSudden != finding.IsSudden))
            {
                at++;
            }

            if (at == kept)
            {
                news[kept++] = finding;
            }
            else
            {
                // A feature's own signals name its fault better than the kernel does.
                var (old, byKernel) = (news[at], finding.Signal is Signal.Novelty or Signal.LastingNovelty);
                var named = (byKernel ? old.Evidence < 1 : finding.Evidence > old.Evidence) ? finding : old;
                news[at] = named with { Evidence = byKernel && old.IsFirstMove ? old.Evidence : Math.Max(old.Evidence, finding.Evidence), Alone = Math.Max(old.Alone, finding.Alone) };
            }
        }

        news.RemoveRange(kept, news.Count - kept);
    }
}
