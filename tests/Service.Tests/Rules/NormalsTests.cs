using IdkS.Service.Rules;

namespace IdkS.Service.Tests.Rules;

public sealed class NormalsTests
{
    [Theory]
    [InlineData("t", AnomalyKind.Value, 92, 70, true)]
    [InlineData("t", AnomalyKind.Shift, 85, 70, true)]
    [InlineData("t", AnomalyKind.Jump, 80, 60, true)] // The same bump on a cooler day.
    [InlineData("t", AnomalyKind.Jump, 71, 90, true)] // The way back.
    [InlineData("t", AnomalyKind.Value, 130, 70, false)]
    [InlineData("t", AnomalyKind.Value, 110, 90, false)] // As much again.
    [InlineData("t", AnomalyKind.Value, 64, 70, false)]
    [InlineData("t", AnomalyKind.Stuck, 90, 90, false)]
    [InlineData("other", AnomalyKind.Value, 90, 70, false)]
    public void A_rise_from_70_to_90_covers_only_its_like(string feature, AnomalyKind kind, double value, double expected, bool covered)
    {
        var normals = new Normals();
        Mark(normals, "e", Of(new Contribution("t", 90, 70, 1)));

        Assert.Equal(covered, normals.Cover(Of(new Contribution(feature, value, expected, 1)) with { Kind = kind }));
    }

    [Theory]
    [InlineData(0.03, true)]
    [InlineData(0.3, false)]
    public void A_fault_beside_a_normal_event_alarms_but_noise_does_not(double share, bool covered)
    {
        var normals = new Normals();
        Mark(normals, "e", Of(new Contribution("t", 90, 70, 1)));

        Assert.Equal(covered, normals.Cover(Of(new("t", 90, 70, 1 - share), new("other", 5, 4, share))));
    }

    [Fact]
    public void The_oldest_make_room()
    {
        var normals = new Normals();
        var anomalies = Enumerable.Range(0, 200).Select(i => Of(new Contribution($"f{i}", 9, 1, 1))).ToList();

        anomalies.ForEach(anomaly => Mark(normals, anomaly.Features[0].Name, anomaly, anomaly));

        Assert.Equal(anomalies[^Normals.MostKept..], anomalies.Where(normals.Cover));
    }

    [Fact]
    public void An_episode_is_kept_whole_or_not_at_all()
    {
        var normals = new Normals();
        Mark(normals, "first", Of(new Contribution("a", 9, 1, 1)), Of(new Contribution("b", 9, 1, 1)));

        Assert.All(Enumerable.Range(0, Normals.MostKept - 1), i => Assert.True(Mark(normals, $"{i}", Of(new Contribution("c", 9, 1, 1)))));

        Assert.Equal((false, Normals.MostKept - 1), (normals.Has("first"), normals.Count));
    }

    private static bool Mark(Normals normals, string episode, params Anomaly[] anomalies) =>
        normals.Set(episode, anomalies.SelectMany(anomaly => Likeness.Of(anomaly, episode)));

    private static Anomaly Of(params Contribution[] causes) => new(Severity: 0.68, Episode: 1, causes);
}
