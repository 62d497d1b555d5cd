namespace IdkS.Service.Streams.Silences;

/// <summary>How far the service has heard a partition: all that reached it until some time is stored.</summary>
internal readonly record struct IngestProgress(DateTime Until, Outages Outages)
{
    /// <summary>For how many seconds after some time an event would have been heard.</summary>
    public double SecondsAfter(DateTime time) => (Until - time).TotalSeconds - Outages.SecondsBetween(time, Until);
}
