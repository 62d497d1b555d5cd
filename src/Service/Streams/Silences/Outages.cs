namespace IdkS.Service.Streams.Silences;

/// <summary>The times in which devices may have been unable to reach the service, oldest first.</summary>
internal sealed class Outages : List<Outages.Period>
{
    private const int MostKept = 16;

    /// <summary>For a watch that starts at some time.</summary>
    public static Outages Before(DateTime start) => [new(default, start)];

    /// <summary>When there are too many, the two oldest become one.</summary>
    public Outages With(DateTime from, DateTime until) =>
        Count < MostKept ? [.. this, new(from, until)] : [new(this[0].From, this[1].Until), .. this.Skip(2), new(from, until)];

    public double SecondsBetween(DateTime from, DateTime until)
    {
        var seconds = 0.0;
        foreach (var outage in this)
        {
            seconds += Math.Max(
                0, ((outage.Until < until ? outage.Until : until) - (outage.From > from ? outage.From : from)).TotalSeconds);
        }

        return seconds;
    }

    internal readonly record struct Period(DateTime From, DateTime Until);
}
