using IdkS.Episodes;
using IdkS.Peers;
using IdkS.State;

namespace IdkS.Core.Tests.Peers;

public sealed class GroupTests
{
    private const int Rounds = 1500, Onset = 900;

    private static readonly DetectorOptions Defaults = new();

    public static TheoryData<int> Seeds => [1, 2, 3, 4, 5];

    [Theory]
    [InlineData(4)]
    [InlineData(12)]
    [InlineData(300)]
    public void A_laggard_among_devices_of_different_sizes_is_the_only_one_named_and_then_returns(int devices)
    {
        var found =
            Run(devices, (device, round, random) => Power(device, round, random) * (device == 2 && round is >= Onset and < 1100 ? 0.8 : 1));

        Assert.All(found, one => Assert.Equal(2, one.Device));
        var (first, last) = (found[0], found[^1]);
        Assert.InRange(first.Round, Onset, Onset + 30);
        Assert.InRange(first.News.Cause.Value / first.News.Cause.Expected, 0.76, 0.84);
        Assert.Equal((devices - 1, Condition.Ordinary), (first.News.Peers, last.News.Standing.Condition));
        Assert.InRange(last.Round, 1100, 1180);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void What_all_do_is_no_evidence_against_one(int seed) =>
        Assert.Empty(Run(20, (device, round, random) => Power(device, round, random) * (round is >= Onset and < 1100 ? 0.3 : 1), seed));

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_rest_stay_quiet_when_the_largest_drop_out(int seed) =>
        Assert.Empty(
            Run(20, (device, round, random) => round >= Onset && device % 5 >= 3 ? double.NaN : Power(device, round, random), seed));

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Devices_that_do_not_move_together_are_not_compared(int seed)
    {
        var walks = new double[10];
        double Step(int device, int round) => device == 0 && round >= Onset ? 500 : 0;

        Assert.Empty(Run(10, (device, round, random) => random.NextDouble() + Step(device, round), seed));
        Assert.Empty(Run(10, (device, round, random) => (walks[device] += random.NextDouble() - 0.5) + Step(device, round), seed));
    }

    [Fact]
    public void Three_devices_are_too_few() =>
        Assert.Empty(Run(3, (device, round, random) => Power(device, round, random) * (device == 2 && round >= Onset ? 0.5 : 1)));

    [Fact]
    public void A_weak_device_is_not_sound_again_at_night_is_accepted_after_a_week_and_its_repair_is_no_news()
    {
        const int Week = 7 * 1440;
        double Health(int device, int round) => device == 2 && round is >= 1000 and < Week + 3000 ? 0.7 : 1;

        var found = Run(
            8,
            (device, round, random) => round % 200 >= 120 ? 0 : Power(device, round, random) * Health(device, round),
            rounds: Week + 4000);

        Assert.DoesNotContain(found, one => one.News.Standing.Condition == Condition.Ordinary);
        Assert.Equal(Outcome.Accepted, found[^1].News.Standing.End);
        Assert.InRange(found[^1].Round - found[0].Round, Week, Week + 80);
    }

    [Fact]
    public void Counters_are_compared_by_their_rates()
    {
        double[] totals = [.. Enumerable.Range(0, 8).Select(device => 1e7 * device)];

        var found = Run(
            8, (device, round, random) =>
                totals[device] += Power(device, round, random) * (device == 2 && round >= Onset ? 0.7 : 1), isCounter: true);

        Assert.All(found, one => Assert.Equal(2, one.Device));
        Assert.InRange(found[0].News.Cause.Expected - found[0].News.Cause.Value, 200, 1200);
    }

    [Fact]
    public void One_wild_value_raises_nothing_and_hides_nothing()
    {
        var found = Run(8, (device, round, random) =>
            device != 2 ? Power(device, round, random) : round == 600 ? 1e300 : Power(device, round, random) * (round >= Onset ? 0.7 : 1));

        Assert.InRange(found[0].Round, Onset, Onset + 30);
        Assert.InRange(found[0].News.Evidence, 1, 100);
    }

    [Fact]
    public void Saving_and_loading_changes_no_verdict()
    {
        double Lagging(int device, int round, Random random) => Power(device, round, random) * (device == 2 && round >= Onset ? 0.8 : 1);

        Assert.Equal(Run(6, Lagging), Run(6, Lagging, reloads: true));
    }

    private static double Power(int device, int round, Random random) =>
        (3000 + (400 * (device % 5))) * (0.6 + (0.3 * Math.Sin(round / 17.0))) * (1 + (0.04 * (random.NextDouble() - 0.5)));

    private static List<(int Round, int Device, PeerVerdict News)> Run(
        int devices, Func<int, int, Random, double> read, int seed = 1, int rounds = Rounds, bool isCounter = false, bool reloads = false)
    {
        var (group, random, features) = (new Group(), new Random(seed), new FeatureSet(["power"], [isCounter]));
        List<(int, int, PeerVerdict)> found = [];
        HashSet<int> followed = [];
        for (var round = 0; round < rounds; round++)
        {
            var second = 1000 + (60L * round);
            MemberReading[] readings =
            [
                .. Enumerable.Range(0, devices)
                    .Select(one => new MemberReading(
                        group.Join($"{one}"), second, features, [read(one, round, random)], Defaults, true, followed.Contains(one))),
            ];
            foreach (var verdict in group.Compare(readings).Where(one => one.Evidence > 0 || one.Standing.Condition != Condition.Faulty))
            {
                _ = verdict.Evidence > 0 ? followed.Add(verdict.Reading) : followed.Remove(verdict.Reading);
                found.Add((round, verdict.Reading, verdict));
            }

            group = reloads && round % 7 == 0 ? Reloaded(group) : group;
        }

        return found;
    }

    private static Group Reloaded(Group group)
    {
        var (writer, loaded) = (new StateWriter(1024), new Group());
        group.Save(writer);
        var reader = new StateReader(writer.Finish());
        loaded.Restore(ref reader);
        return loaded;
    }
}
