using System.Text.Json.Serialization;

namespace IdkS.Service.Streams.Events;

/// <summary>What became of a batch.</summary>
/// <param name="Accepted">Readings learnt.</param>
/// <param name="Duplicates">Readings that their stream had already seen.</param>
/// <param name="Rejected">Events set aside.</param>
/// <param name="Anomalies">Anomalies among the accepted readings.</param>
internal readonly record struct BatchCounts(int Accepted, int Duplicates, int Rejected, int Anomalies)
{
    /// <summary>Readings of history that came for a stream that is live.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Skipped { get; init; }

    public static BatchCounts operator +(BatchCounts a, BatchCounts b) =>
        new(a.Accepted + b.Accepted, a.Duplicates + b.Duplicates, a.Rejected + b.Rejected, a.Anomalies + b.Anomalies)
        {
            Skipped = a.Skipped + b.Skipped,
        };
}
