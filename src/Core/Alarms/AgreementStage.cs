using System.Runtime.InteropServices;

namespace IdkS.Alarms;

/// <summary>Spares features that move together the discount for being one of many.</summary>
internal sealed class AgreementStage : IAlarmStage
{
    public void Judge(Examination reading)
    {
        var findings = CollectionsMarshal.AsSpan(reading.Findings);
        if (reading.FeaturesAgree && Together(findings) is { First: > 0 } together)
        {
            foreach (ref var finding in findings)
            {
                finding = finding with { Evidence = Math.Max(finding.Evidence, finding.Vote * (together.Evidence / together.First)) };
            }
        }
    }

    // Each feature has one say.
    private static Agreement Together(ReadOnlySpan<Finding> findings)
    {
        var (agreement, strongest) = (default(Agreement), 0.0);
        for (var index = 0; index < findings.Length; index++)
        {
            strongest = Math.Max(strongest, findings[index].Vote);
            if (index + 1 == findings.Length || findings[index + 1].Sensor != findings[index].Sensor)
            {
                agreement.Add(strongest);
                strongest = 0;
            }
        }

        return agreement;
    }
}
