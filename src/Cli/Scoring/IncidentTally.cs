namespace IdkS.Cli.Scoring;

/// <summary>A run of a stream's rows labelled as anomalies, caught if any of them alarmed.</summary>
internal readonly record struct Incident(string Stream, long FirstRow, long LastRow, bool Caught);

/// <summary>A group of alarms on a stream's normal rows.</summary>
internal readonly record struct FalseEpisode(string Stream, long FirstRow, long LastRow);

/// <summary>Holds one stream's alarms against its labels. Row numbers may skip, where streams share a file.</summary>
internal sealed class IncidentTally(string stream)
{
    private const int LongestGapInEpisode = 10;

    private long readings;
    private long lastFalseAlarm;
    private bool inIncident;

    public List<Incident> Incidents { get; } = [];

    public List<FalseEpisode> FalseEpisodes { get; } = [];

    public void Add(long row, bool label, bool alarm)
    {
        readings++;
        if (label && inIncident)
        {
            Incidents[^1] = Incidents[^1] with { LastRow = row, Caught = Incidents[^1].Caught || alarm };
        }
        else if (label)
        {
            Incidents.Add(new(stream, row, row, alarm));
        }
        else if (alarm)
        {
            AddFalseAlarm(row);
        }

        inIncident = label;
    }

    private void AddFalseAlarm(long row)
    {
        if (FalseEpisodes.Count > 0 && readings - lastFalseAlarm <= LongestGapInEpisode)
        {
            FalseEpisodes[^1] = FalseEpisodes[^1] with { LastRow = row };
        }
        else
        {
            FalseEpisodes.Add(new(stream, row, row));
        }

        lastFalseAlarm = readings;
    }
}
