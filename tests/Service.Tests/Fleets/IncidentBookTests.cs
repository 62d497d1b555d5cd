using IdkS.Service.Incidents;
using IdkS.Service.Streams.Findings;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Fleets;

public sealed class IncidentBookTests
{
    private static readonly Contribution Hotter = new("heat", 9, 1, 0.5), Weaker = new("power", 1, 9, 0.5);

    private readonly IncidentBook _book = new([]);

    [Fact]
    public void A_title_counts_and_names_only_the_devices_that_have_its_symptom()
    {
        Take(Alarm("a", minute: 0, 0.4, Hotter));
        Take(Alarm("b", minute: 1, 0.5, Hotter));
        Take(Alarm("c", minute: 2, 0.6, Hotter, Weaker));
        Take(Alarm("worst", minute: 3, 0.9, Weaker));

        var incident = Assert.Single(_book.Incidents).ToRecord();
        Assert.Equal(("heat rose on 3 devices together, most on c.", 4), (incident.Title, incident.StreamCount));
    }

    [Theory]
    [InlineData(9, 1)]
    [InlineData(-9, 2)]
    public void A_late_verdict_of_peers_joins_the_devices_own_alarm_that_goes_on_if_they_agree(double value, int incidents)
    {
        Take(Alarm("a", minute: 0, 0.5, Hotter));

        Take(Alarm("a", minute: 600, 0.5, Hotter with { Value = value }) with { Kind = AnomalyKind.Peers, Peers = 7 });

        Assert.Equal(incidents, _book.Incidents.Count);
    }

    private static AnomalyRecord Alarm(string stream, int minute, double severity, params Contribution[] causes) =>
        SampleAnomalies.At(new("hub", "0", minute, HubPartition.Start.AddMinutes(minute)), stream, severity) with { Features = causes };

    private void Take(AnomalyRecord anomaly) =>
        _book.Take(new(EpisodeRecord.Of(anomaly).GoingOn(), new(anomaly, PreviousPeak: 0, "roof", Interval: 60)), receiver: null);
}
