using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.Findings;

namespace IdkS.Tests.Support.Faults;

/// <summary>Generated rows, for filling a table without running a detector.</summary>
internal static class SampleAnomalies
{
    public static AnomalyRecord At(EventPosition position, string stream, double severity)
    {
        var (id, time) = (RowKeys.ForReading(position, 0), position.EnqueuedAt);
        Contribution[] causes = [new("temperature", 570, 70, 1)];
        return new(id, stream, null, time, time, position.Partition, position.Sequence, 300, 0.01, 9.5, severity, id, causes);
    }
}
