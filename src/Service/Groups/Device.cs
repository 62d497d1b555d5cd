using IdkS.Peers;

namespace IdkS.Service.Groups;

/// <summary>A partition of a hub.</summary>
internal readonly record struct Place(string Hub, string Partition);

/// <summary>What the fleet knows of a stream from its newest sample.</summary>
/// <param name="Group">Null if a rule keeps it out of all groups.</param>
internal readonly record struct Device(FeatureSet Features, string? Group, Place Place, DateTime ReceivedAt);
