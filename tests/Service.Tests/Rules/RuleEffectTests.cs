using System.Text.Json.Nodes;
using IdkS.Service.Streams.Events;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Rules;

public sealed class RuleEffectTests : ServiceTest
{
    private const string Fridge = """{"limits":[{"feature":"t","min":2,"max":8}]}""";

    [Fact]
    public async Task Muted_anomalies_are_stored_and_marked_and_tell_no_one()
    {
        await WarmUpAsync("north/a", "south/a");
        await RuleAsync("""{"prefix":"north/","mute":true,"from":"2026-01-05T10:00:00Z","until":"2026-01-05T10:10:02Z"}""");

        await Instance.IngestAsync(Hub.Spike("north/a"), Hub.Spike("south/a"), Hub.Spike("north/a", 1e4));

        (string, bool)[] newestFirst = [("north/a", false), ("south/a", false), ("north/a", true)];
        Assert.Equal(newestFirst, (await Instance.ListAsync("anomalies")).Select(StreamAndMuted));
        Assert.Equal(newestFirst, (await Instance.ListAsync("episodes")).Select(StreamAndMuted));
        Assert.Equal(2, Instance.Recorder.Named("EpisodeStarted").Count);

        static (string, bool) StreamAndMuted(JsonNode item) => ((string)item["stream"], (bool)item["muted"]);
    }

    [Theory]
    [InlineData("""{"mute":true,"from":"2019-01-01","until":"2021-01-01"}""", true)]
    [InlineData("""{"mute":true,"until":"2021-01-01"}""", false)]
    public async Task A_backlog_is_muted_by_its_own_time_but_a_wrong_clock_keeps_no_mute_alive(string mute, bool muted)
    {
        await RuleAsync(Fridge);
        await Instance.PutAsync("rule?name=work", mute);

        await Instance.IngestAsync(Hub.Event("""{"deviceId":"fridge","timestamp":"2020-01-01T00:00:00Z","t":9}"""));

        Assert.Equal([muted], (await Instance.ListAsync("anomalies")).Field<bool>("muted"));
    }

    [Fact]
    public async Task A_limit_alarms_from_the_first_reading_once_for_each_excursion_across_restarts()
    {
        await RuleAsync(Fridge);

        await Instance.IngestAsync(Fridges(9, 10, 11));
        await Deployment.Start().IngestAsync(Fridges(12, 8, 8.5, 1, 2));

        var anomalies = await Instance.ListAsync("anomalies");
        Assert.Equal([(7, 1, 2), (6, 8.5, 8), (1, 9, 8)], anomalies.Select(anomaly =>
            ((int)anomaly["reading"], (double)anomaly["features"][0]["value"], (double)anomaly["features"][0]["expected"])));
        Assert.All(anomalies, anomaly => Assert.Equal("limit", (string)anomaly["kind"]));
        Assert.Contains("t read 9, above its limit of 8.", Assert.Single(Instance.Recorder.Named("EpisodeStarted")).Message);
    }

    [Fact]
    public async Task A_limit_is_never_learnt_away_nor_called_normal()
    {
        await RuleAsync(Fridge);
        await Instance.IngestAsync(Fridges(9));
        await Instance.ReviewAsync(Assert.Single(await Instance.ListAsync("episodes")), """{"status":"normal"}""");

        await Instance.IngestAsync(Fridges([.. Enumerable.Range(0, 3000).Select(i => i % 100 < 80 ? 5.0 : 9)]));

        Assert.Equal(31, (await Instance.ListAsync("episodes")).Field<string>("kind").Count(kind => kind == "limit"));
    }

    [Fact]
    public async Task An_excursion_that_outlasts_a_mute_is_told()
    {
        await RuleAsync(Fridge);
        await Instance.PutAsync("rule?name=work", """{"mute":true,"until":"2026-01-05T10:00:02Z"}""");

        await Instance.IngestAsync(Fridges(9, 9, 9, 9));

        Assert.Equal([false, true], (await Instance.ListAsync("episodes")).Field<bool>("muted"));
    }

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 1)]
    public async Task What_was_not_learnt_is_news_again(bool learn, int anomalies)
    {
        await WarmUpAsync("a");
        await RuleAsync($$"""{"mute":true,"learn":{{(learn ? "true" : "false")}}}""");
        for (var batch = 0; batch < 4; batch++)
        {
            await Deployment.Start().IngestAsync(Enumerable.Range(0, 170).Select(i => Hub.Spike("a", i % 20 < 10 ? 30 : 0)));
        }

        Assert.Equal(learn ? 980 : 300, await Instance.ReadingsAsync("a"));
        await Instance.SendAsync("DELETE", "rule?name=r");
        Assert.True((await Instance.IngestAsync(Hub.Quiet("a", 110))).Anomalies == 0 || learn, "The end of the rule raised an alarm.");
        Assert.Equal(anomalies, (await Instance.IngestAsync(Hub.Spike("a", 30))).Anomalies);
    }

    [Theory]
    [InlineData("{}", 1)]
    [InlineData("""{"ignore":["temperature"]}""", 0)]
    [InlineData("""{"ignore":["pressure"]}""", 1)]
    [InlineData("""{"minimumDeviations":[{"feature":"temperature","value":40}]}""", 0)]
    [InlineData("""{"stream":"other","ignore":["temperature"]}""", 1)]
    [InlineData("""{"from":"2027-01-01","ignore":["temperature"]}""", 1)]
    public async Task A_rule_decides_what_alarms(string rule, int anomalies)
    {
        await WarmUpAsync("a");
        await RuleAsync(rule);

        Assert.Equal(anomalies, (await Instance.IngestAsync(Hub.Spike("a", 30))).Anomalies);
    }

    [Fact]
    public async Task Rules_win_over_settings_the_narrow_over_the_wide_and_one_with_a_period_over_all()
    {
        Deployment.Settings["IdkS:Detector:Sensitivity"] = "low";
        var instance = Deployment.Start();
        await instance.IngestAsync(Hub.Quiet("ab", 1));
        (string Name, string Scope, string Sensitivity)[] weakestFirst =
            [("d", "", "high"), ("c", "\"prefix\":\"a\",", "normal"), ("b", "\"stream\":\"ab\",", "high"), ("a", "\"from\":\"2020-01-01\",", "low")];

        foreach (var (name, scope, sensitivity) in weakestFirst)
        {
            await instance.PutAsync($"rule?name={name}", $"{{{scope}\"sensitivity\":\"{sensitivity}\"}}");
            Assert.Equal(sensitivity, (string)(await instance.StreamAsync("ab"))["settings"]["sensitivity"]);
        }

        Assert.Equal("""["d","c","b","a"]""", (await instance.StreamAsync("ab"))["rules"].ToJsonString());
    }

    [Fact]
    public async Task Rules_with_periods_give_the_same_whatever_the_batches_and_restarts()
    {
        var events = Hub.Mixed(900, "a");
        var dumps = new List<List<string>>();
        foreach (var size in new[] { 900, 70 })
        {
            await using var deployment = await Deployment.CreateSmallAsync();
            var api = deployment.Start();
            await api.PutAsync("rule?name=a", """{"learn":false,"from":"2026-01-05T10:05:30Z","until":"2026-01-05T10:10:00Z"}""");
            await api.PutAsync(
                "rule?name=b", """{"sensitivity":"high","mute":true,"from":"2026-01-05T10:07:00Z","until":"2026-01-05T10:12:00Z"}""");
            await api.PutAsync("rule?name=c", """{"ignore":["pressure"],"limits":[{"feature":"temperature","max":71.7}]}""");
            foreach (var batch in events.Chunk(size))
            {
                await deployment.Start().IngestAsync(batch);
            }

            dumps.Add(await deployment.DumpAsync());
        }

        Assert.Contains(dumps[0], line => line.Contains("\"muted\":true", StringComparison.Ordinal));
        Assert.Equal(dumps[0], dumps[1]);
    }

    private Task<JsonNode> RuleAsync(string json) => Instance.PutAsync("rule?name=r", json);

    private DeliveredEvent[] Fridges(params double[] values) =>
        [.. values.Select(value => Hub.Event(FormattableString.Invariant($$"""{"deviceId":"fridge","t":{{value}}}""")))];
}
