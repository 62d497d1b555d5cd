using IdkS.Episodes;

namespace IdkS.Peers;

/// <summary>A reading of one member, in a round of its group.</summary>
/// <param name="Member">The device.</param>
/// <param name="Second">When it was taken, in seconds from any fixed time long ago.</param>
/// <param name="Features">What the device has.</param>
/// <param name="Values">One for each of those; NaN where the reading has none.</param>
/// <param name="Options">Those that it is judged under.</param>
/// <param name="MayAlarm">False for history.</param>
/// <param name="IsFollowed">Whether an episode waits to hear how each of its features stands, and not only of news.</param>
internal readonly record struct MemberReading(
    Member Member, long Second, FeatureSet Features, double[] Values, DetectorOptions Options, bool MayAlarm, bool IsFollowed = false);

/// <summary>How one feature of a reading stands to its peers.</summary>
/// <param name="Reading">The reading's place in its round.</param>
/// <param name="Cause">What the feature read, and what its peers imply.</param>
/// <param name="Standing">Whether it is among them.</param>
/// <param name="Evidence">If it has just left them, or is much further off than it was, how many bars off. Otherwise 0.</param>
/// <param name="Peers">How many others it was compared with.</param>
internal readonly record struct PeerVerdict(int Reading, Contribution Cause, Standing Standing, double Evidence = 0, int Peers = 0);
