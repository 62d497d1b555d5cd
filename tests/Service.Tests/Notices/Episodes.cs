using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.Findings;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Notices;

internal static class Episodes
{
    public static EpisodeRecord Of(string stream, string feature, double severity = 0.9) => new(
        RowKeys.ForSilence(stream, HubPartition.Start),
        stream,
        Device: null,
        AnomalyKind.Value,
        HubPartition.Start,
        HubPartition.Start,
        Anomalies: 1,
        severity,
        [new(feature, 90, 70, 1)],
        DurationSeconds: null,
        HubPartition.Start,
        Reading: 1,
        Muted: false);
}
