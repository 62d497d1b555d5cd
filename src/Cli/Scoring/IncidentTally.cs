namespace IdkS.Cli.Scoring;

/// <summary>A run of a stream's rows labelled as anomalies, caught if any of them alarmed.</summary>
internal readonly record struct Incident(string Stream, long FirstRow, long LastRow, bool Caught);

/// <summary>A group of alarms on a stream's normal rows.</summary>
internal readonly record struct FalseEpisode(string Stream, long FirstRow, long LastRow);

/// <summary>Holds one stream's alarms against its labels. Row numbers may skip, where streams share a file.</summary>
internal sealed class IncidentTally(string stream)
{
    private const int LongestGapInEpisode = 10;

    private long _readings;
    private long _lastFalseAlarm;
    private bool _inIncident;

    public List<Incident> Incidents { get; } = [];

    public List<FalseEpisode> FalseEpisodes { get; } = [];

    public void Add(long row, bool label, bool alarm)
    {
        _readings++;
        if (label && _inIncident)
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

        _inIncident = label;
    }

    private void AddFalseAlarm(long row)
    {
        if (FalseEpisodes.Count > 0 && _readings - _lastFalseAlarm <= LongestGapInEpisode)
        {
            FalseEpisodes[^1] = FalseEpisodes[^1] with { LastRow = row };
        }
        else
        {
            FalseEpisodes.Add(new(stream, row, row));
        }

        _lastFalseAlarm = _readings;
    }
}
