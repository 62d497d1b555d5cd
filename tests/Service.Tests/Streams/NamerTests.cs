using IdkS.Service.Ingestion;
using IdkS.Service.Streams.Events;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Streams;

public sealed class NamerTests : ServiceTest
{
    private int _second;

    [Theory]
    [InlineData("code", "ok", "high")]
    [InlineData("tag", "ok", "high")]
    [InlineData("type", "green", "red")]
    [InlineData("key", "E0", "E7")]
    public async Task A_status_names_nothing_so_the_reading_with_an_odd_one_alarms(string field, string usual, string odd)
    {
        await Instance.IngestAsync(Events(400, i => Long(field, usual, 3, i)));

        var counts = await Deployment.Start().IngestAsync(Events(1, i => Long(field, odd, 30, i)));

        Assert.Equal((1, "value"), (counts.Anomalies, await FeaturesAsync()));
    }

    [Theory]
    [InlineData("value")]
    [InlineData("ok")]
    public async Task A_status_goes_to_the_feature_that_was_stored_for_the_usual_one(string stored)
    {
        await InheritAsync(i => Plain(stored, 3, i));

        var counts = await Instance.IngestAsync(Events(1, i => Long("tag", "high", 30, i)));

        Assert.Equal((1, stored), (counts.Anomalies, await FeaturesAsync()));
    }

    [Theory]
    [InlineData("value", "name", "boiler")]
    [InlineData("boiler", "name", "boiler")]
    [InlineData("value", "type", "temperature")]
    [InlineData("temperature", "type", "temperature")]
    [InlineData("value", "sensorId", "t1")]
    public async Task An_inherited_stream_keeps_its_feature_and_model_until_it_relearns(string stored, string field, string word)
    {
        await InheritAsync(i => Plain(stored, 3, i));

        await Instance.IngestAsync(Events(150, i => Long(field, word, 3, i)));
        var counts = await Deployment.Start().IngestAsync(Events(1, i => Long(field, word, 30, i)));

        Assert.Equal((1, stored, 451), (counts.Anomalies, await FeaturesAsync(), await Instance.ReadingsAsync("a")));
        using var relearnt = await Instance.SendAsync("DELETE", "stream?id=a");
        await Instance.IngestAsync(Events(1, i => Long(field, word, 3, i)));
        Assert.Equal(word == "temperature" ? word : "value", await FeaturesAsync());
    }

    [Theory]
    [InlineData("temperature", "humidity", 40)]
    [InlineData("heat", "wet", 40)]
    [InlineData("t1", "t2", 3)]
    public async Task An_inherited_stream_that_mixed_signals_is_split_and_says_so(string one, string other, double level)
    {
        await InheritAsync(i => Plain("value", i % 2 == 0 ? 3 : level, i));

        foreach (var batch in Events(80, i => i % 2 == 0 ? Long("type", one, 3, i) : Long("type", other, level, i)).Chunk(20))
        {
            Assert.Equal(0, (await Deployment.Start().IngestAsync(batch)).Anomalies);
        }

        var split = (await Instance.StreamAsync("a"))["split"];
        Assert.Equal(string.Join(' ', new[] { one, other }.Order(StringComparer.Ordinal)), await FeaturesAsync());
        Assert.Equal(("value", true), ((string)split["feature"], (bool)split["relearnt"]));
    }

    [Fact]
    public async Task Words_that_change_at_random_or_never_return_leave_an_inherited_stream_whole()
    {
        var random = new Random(1);
        await InheritAsync(i => Plain("value", 3, i));

        await Instance.IngestAsync(Events(300, i => Long("code", $"E{random.Next(2)}", 3, random.Next(1000))));
        await Instance.IngestAsync(Events(100, i => Long("key", $"m-{i}", 3, i)));

        Assert.Equal(("value", 700), (await FeaturesAsync(), await Instance.ReadingsAsync("a")));
    }

    [Fact]
    public async Task A_signal_that_joins_later_gets_its_own_name_and_the_first_keeps_its_model()
    {
        await Instance.IngestAsync(Events(300, i => Long("name", "boiler", 3, i)));

        await Instance.IngestAsync(Hub.Event(Stamp(Long("name", "chiller", 9, 0), _second - 1)));
        await Instance.IngestAsync(Events(20, i => Long("name", "boiler", 3, i)));

        Assert.Equal(("chiller value", 321), (await FeaturesAsync(), await Instance.ReadingsAsync("a")));
        Assert.False((bool)(await Instance.StreamAsync("a"))["split"]["relearnt"]);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public async Task A_new_stream_whose_words_take_turns_learns_each_under_its_name_from_the_first_reading(int run)
    {
        foreach (var batch in Events(24, i => i / run % 2 == 0 ? Long("type", "heat", 3, i) : Long("type", "wet", 40, i)).Chunk(run))
        {
            await (run > 1 ? Deployment.Start() : Instance).IngestAsync(batch);
        }

        Assert.Equal(("heat wet", 24), (await FeaturesAsync(), await Instance.ReadingsAsync("a")));
        Assert.Null((await Instance.StreamAsync("a"))["split"]);
    }

    [Fact]
    public async Task A_quality_that_was_stored_stays_a_feature_even_where_it_looks_like_a_bad_code()
    {
        await InheritAsync(i => $"\"$features\":{{{Plain("value", 3, i)},{Plain("quality", 90, i)}}}");
        var poor = Events(1, i => $"{Plain("value", 3, i)},\"quality\":20");

        Assert.Equal(new BatchCounts { Accepted = 1, Anomalies = 1 }, await Instance.IngestAsync(poor));
        Assert.Equal(new BatchCounts { Duplicates = 1 }, await Instance.IngestAsync(poor));
        Assert.Equal("quality", (string)Assert.Single(await Instance.ListAsync("anomalies"))["features"][0]["name"]);
        Assert.Empty(await Instance.ListAsync("rejects"));
    }

    [Fact]
    public async Task A_bad_code_is_rejected_where_no_stream_knows_the_quality()
    {
        var counts = await Instance.IngestAsync(Events(1, _ => "\"value\":3,\"quality\":0"));

        Assert.Equal(new BatchCounts { Rejected = 1 }, counts);
        Assert.Single(await Instance.ListAsync("rejects"));
        Assert.Empty(await Instance.ListAsync("streams"));
    }

    private static string Plain(string name, double level, int i) =>
        FormattableString.Invariant($"\"{name}\":{level + (i * 7 % 11 / 100d)}");

    private static string Long(string field, string word, double level, int i) => $"\"{field}\":\"{word}\",{Plain("value", level, i)}";

    private static string Stamp(string fields, int second) => $"{{\"deviceId\":\"a\",\"ts\":{1_767_607_200 + second},{fields}}}";

    private DeliveredEvent[] Events(int count, Func<int, string> fields) =>
        [.. Enumerable.Range(0, count).Select(i => Hub.Event(Stamp(fields(i), _second++)))];

    /// <summary>A ready stream, marked as reading an earlier format marks it.</summary>
    private async Task InheritAsync(Func<int, string> fields)
    {
        await Instance.IngestAsync(Events(300, fields));
        await Instance.Get<StreamCommitter>().CommitAsync("a", state => state.Ledger.IsInherited = true, default);
    }

    private async Task<string> FeaturesAsync() =>
        string.Join(' ', (await Instance.StreamAsync("a"))["features"].AsArray().Field<string>("name").Order(StringComparer.Ordinal));
}
