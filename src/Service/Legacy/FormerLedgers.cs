using System.Text.Json.Serialization;
using IdkS.Service.Rules;
using IdkS.Service.Streams.Findings;

namespace IdkS.Service.Legacy;

/// <summary>The parts of a stream's ledger that formats 1 to 4 kept otherwise.</summary>
/// <param name="Ongoing">The records of the referee's episodes.</param>
/// <param name="OpenEpisode">The silence that the stream was in. Format 3 kept the referee's one episode here too.</param>
internal sealed record FormerLedger(FormerReferee? Referee, List<EpisodeRecord>? Ongoing, EpisodeRecord? OpenEpisode, bool IsSilent);

/// <param name="Open">The only episode that format 3 could have open.</param>
internal sealed record FormerReferee(
    Dictionary<string, FormerExcursion>? Excursions, List<Likeness>? Normals, List<FormerOpenEpisode>? Episodes, FormerOpenEpisode? Open);

/// <param name="Inside">For how many readings it had been back.</param>
internal readonly record struct FormerExcursion(bool IsAbove, int Inside);

/// <param name="Features">Those whose faults were not over.</param>
internal sealed record FormerOpenEpisode(long FirstReading, string? Id, List<string>? Features, long Quiet, DateTime? OrdinarySince);

/// <summary>The same of the fleet's ledger, as format 4 kept it.</summary>
internal sealed record FormerFleetLedger(FormerPeers? Peers);

internal sealed record FormerPeers(Dictionary<string, List<FormerPeerEpisode>> Ongoing, Dictionary<string, List<Likeness>> Normals);

internal sealed record FormerPeerEpisode(EpisodeRecord Record, List<string> Features);

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, UseStringEnumConverter = true)]
[JsonSerializable(typeof(FormerLedger))]
[JsonSerializable(typeof(FormerFleetLedger))]
internal sealed partial class FormerJson : JsonSerializerContext;
