using IdkS.Signals;

namespace IdkS.Alarms;

/// <summary>Drops the findings that are within their feature's minimum deviation.</summary>
internal sealed class ToleranceStage : IAlarmStage
{
    public void Judge(Examination reading) => reading.DropFindings(static (finding, reading) =>
        !finding.Signal.IsLoss
        && reading.Options.MinimumDeviations.TryGetValue(finding.Sensor.Feature.Name, out var least)
        && Math.Abs(finding.Sensor.Feature.Last - finding.Sensor.ValueFor(finding.Expected)) < least);
}
