namespace IdkS.Service.Streams.Findings;

/// <summary>All that a ledger knew of its latest episode before episodes were stored.</summary>
/// <param name="FirstReading">How the detector knows it.</param>
/// <param name="Id">The id of its first anomaly.</param>
internal sealed record FormerEpisode(long FirstReading, string Id);
