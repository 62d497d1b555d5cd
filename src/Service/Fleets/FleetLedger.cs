using IdkS.Service.Groups;
using IdkS.Service.Incidents;
using IdkS.Service.Streams.Findings;

namespace IdkS.Service.Fleets;

/// <summary>All that is stored of the fleet beside its groups.</summary>
internal sealed class FleetLedger
{
    /// <summary>Counts the commits.</summary>
    public long Generation { get; set; }

    public PeerEpisodes PeerEpisodes { get; set; } = [];

    public Dictionary<string, DateTime> Retired { get; set; } = [];

    public List<OpenIncident> Incidents { get; set; } = [];

    public FleetOutbox Outbox { get; set; } = new();
}

/// <summary>What a commit of the fleet owes. It is saved with the state, so that a crash after the commit loses nothing.</summary>
internal sealed class FleetOutbox
{
    /// <summary>The groups' anomalies and episodes.</summary>
    public Outbox Verdicts { get; set; } = Outbox.Empty();

    /// <summary>The incidents that the commit changed, as it left them.</summary>
    public List<IncidentRecord> Incidents { get; set; } = [];

    public List<Joining> Joinings { get; set; } = [];

    public List<Telling> Tellings { get; set; } = [];

    /// <summary>The keys of the letters that it has taken.</summary>
    public List<string> Taken { get; set; } = [];
}

/// <summary>That an episode belongs to an incident.</summary>
internal sealed record Joining(string Stream, string Episode, string Incident);
