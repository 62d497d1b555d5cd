namespace IdkS.Peers;

/// <summary>A reading of one member, in a round of its group.</summary>
/// <param name="Member">The device.</param>
/// <param name="Second">When it was taken, in seconds from any fixed time long ago.</param>
/// <param name="Features">What the device has.</param>
/// <param name="Values">One for each of those; NaN where the reading has none.</param>
/// <param name="Options">Those that it is judged under.</param>
/// <param name="MayAlarm">False for history.</param>
internal readonly record struct Turn(
    Member Member, long Second, FeatureSet Features, double[] Values, DetectorOptions Options, bool MayAlarm);

/// <summary>That one feature of a turn has left its peers, or is back among them.</summary>
/// <param name="Turn">The turn's place in its round.</param>
/// <param name="Turning">What happened.</param>
/// <param name="Cause">What the feature read, and what its peers imply.</param>
/// <param name="Evidence">How many bars off it is.</param>
/// <param name="Peers">How many others it was compared with.</param>
internal readonly record struct Departure(int Turn, Turning Turning, Contribution Cause, double Evidence, int Peers);
