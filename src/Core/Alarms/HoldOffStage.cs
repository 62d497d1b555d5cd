using System.Runtime.InteropServices;
using IdkS.Signals;
using IdkS.State;

namespace IdkS.Alarms;

/// <summary>Admits the strongest finding that is news, for its feature's fault and for the stream.</summary>
internal sealed class HoldOffStage : IAlarmStage
{
    /// <summary>In readings. One fault shows in many features, one after the other, within this.</summary>
    private const int Length = 100;

    /// <summary>Evidence that cannot wait for that to end. Nor can a loss of data.</summary>
    private const double Gross = 4;

    private readonly HoldOff _stream = new();

    public void Judge(Examination reading)
    {
        var main = default(Finding);
        foreach (ref var finding in CollectionsMarshal.AsSpan(reading.Findings))
        {
            var isNews = finding.Sensor.Fault.IsNews(finding, reading);
            finding = finding with { IsNews = finding.IsNews && finding.Counts && isNews };
            main = finding.IsNews && finding.Evidence > main.Evidence ? finding : main;
        }

        if (main.IsNews)
        {
            var isUrgent = main.Signal == Signal.Missing || main.Evidence > Gross;
            reading.Admitted = isUrgent || _stream.Admits(reading.Number, main.Evidence) ? main : null;
            _stream.Note(reading.Number, main.Evidence, Length);
        }
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct => _stream.Exchange(ref state);
}
