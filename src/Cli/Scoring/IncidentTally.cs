namespace IdkS.Cli.Scoring;

/// <summary>A run of rows labelled as anomalies, caught if any of them alarmed. Rows count from 0, as added to the tally.</summary>
internal readonly record struct Incident(long First, long Last, bool Caught);

/// <summary>Holds one stream's alarms against its labels, row by row.</summary>
internal sealed class IncidentTally
{
    private const int LongestGapInEpisode = 10;

    private readonly List<Incident> incidents = [];
    private long row;
    private long? lastFalseAlarm;

    public IReadOnlyList<Incident> Incidents => incidents;

    public int Caught => incidents.Count(incident => incident.Caught);

    /// <summary>Groups of alarms on normal rows. A false alarm more than ten rows after the last one starts a new group.</summary>
    public int FalseEpisodes { get; private set; }

    public void Add(bool label, bool alarm)
    {
        if (label && incidents is [.., var open] && open.Last == row - 1)
        {
            incidents[^1] = open with { Last = row, Caught = open.Caught || alarm };
        }
        else if (label)
        {
            incidents.Add(new(row, row, alarm));
        }
        else if (alarm)
        {
            FalseEpisodes += lastFalseAlarm is null || row - lastFalseAlarm > LongestGapInEpisode ? 1 : 0;
            lastFalseAlarm = row;
        }

        row++;
    }
}
