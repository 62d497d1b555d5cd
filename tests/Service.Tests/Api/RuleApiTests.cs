using System.Net;
using System.Text.Json.Nodes;
using IdkS.Service.Api;
using IdkS.Service.Rules;
using IdkS.Service.Storage;
using IdkS.Service.Storage.Formats;
using IdkS.Tests.Support.Faults;
using Microsoft.Extensions.Time.Testing;

namespace IdkS.Service.Tests.Api;

public sealed class RuleApiTests : ServiceTest
{
    private const string Whole = """
        {"prefix":"plant/north/","from":"2026-01-05T06:00:00Z","until":"2026-01-05T10:00:00Z","mute":true,"learn":false,
         "sensitivity":"low","ignore":["rssi"],"silentAfterSeconds":900,"limits":[{"feature":"<温度>","min":2,"max":8}],
         "minimumDeviations":[{"feature":"humidity","value":5}]}
        """;

    [Fact]
    public async Task A_rule_comes_back_as_it_was_put_under_any_name_until_it_is_deleted()
    {
        var route = $"rule?name={Uri.EscapeDataString("a/b#'\" 温")}";

        await Instance.PutAsync(route, Whole);

        var listed = Assert.Single(await Deployment.Start().ListAsync("rules")).AsObject();
        Assert.Equal("a/b#'\" 温", (string)listed["name"]);
        Assert.True(listed.Remove("name") && listed.Remove("etag") && JsonNode.DeepEquals(JsonNode.Parse(Whole), listed), $"{listed}");
        Assert.Equal(HttpStatusCode.NoContent, (await Instance.SendAsync("DELETE", route)).StatusCode);
        Assert.Empty(await Instance.ListAsync("rules"));
    }

    [Fact]
    public async Task A_wrong_rule_names_its_field_and_changes_nothing()
    {
        (string Json, string Named)[] wrong =
        [
            ("""{"muted":true}""", "'muted' is unknown"),
            ("""{"mute":"yes"}""", "'mute'"),
            ("""{"sensitivity":2}""", "'sensitivity' must be one of low, normal, high"),
            ("""{"sensitivity":"low, high"}""", "'sensitivity'"),
            ("""{"stream":"a","prefix":"a"}""", "'prefix'"),
            ("""{"stream":""}""", "'stream'"),
            ("""{"from":"yesterday"}""", "'from'"),
            ("""{"from":"2026-01-05T10:00:00Z","until":"2026-01-05T11:00:00+01:00"}""", "'until'"),
            ("""{"ignore":"rssi"}""", "'ignore'"),
            ("""{"ignore":["rssi",null]}""", "'ignore[1]'"),
            ("""{"silentAfterSeconds":0}""", "'silentAfterSeconds'"),
            ("""{"limits":[{"feature":"t","min":8,"max":2}]}""", "'limits[0].min'"),
            ("""{"limits":[{"feature":"t","max":1e999}]}""", "'limits[0].max'"),
            ("""{"limits":[{"feature":"t","maximum":8}]}""", "'limits[0].maximum'"),
            ("""{"limits":[{"feature":"t"}]}""", "'limits[0]'"),
            ("""{"limits":[{"max":1}]}""", "'limits[0].feature'"),
            ("""{"limits":[{"feature":"t","max":1},{"feature":"t","min":0}]}""", "'limits[1].feature'"),
            ("""{"minimumDeviations":[{"feature":"t","value":-1}]}""", "'minimumDeviations[0].value'"),
            ("""{"mute":true,"mute":false}""", "mute"),
            ("""{"stream":"\ud800"}""", "cannot be read"),
            ("[]", "must be an object"),
            ("", "cannot be read"),
            ($$"""{"stream":"{{new string('x', JsonBody.MostBytes)}}"}""", "at most 16384 bytes"),
        ];
        var before = await Instance.PutAsync("rule?name=r", Whole);

        foreach (var (json, named) in wrong)
        {
            Assert.Contains(
                named, await Instance.SendAsync("PUT", "rule?name=r", new StringContent(json)).ProblemAsync(HttpStatusCode.BadRequest));
        }

        Assert.True(JsonNode.DeepEquals(before, await Instance.GetAsync("rule?name=r")));
    }

    [Fact]
    public async Task Two_operators_who_edit_one_rule_do_not_overwrite_each_other()
    {
        var read = await Instance.PutAsync("rule?name=r", """{"mute":true}""");
        var (tag, other) = ((string)read["etag"], Deployment.Start());
        Instance.Network.BeforeNext(call => call.Method == "PUT", () => other.PutAsync("rule?name=r", """{"learn":false}"""));
        read["mute"] = false;

        await Instance.SendAsync("PUT", "rule?name=r", new StringContent("{}"), tag).ProblemAsync(HttpStatusCode.PreconditionFailed);
        await Instance.SendAsync("PUT", "rule?name=r", new StringContent($"{read}")).ProblemAsync(HttpStatusCode.PreconditionFailed);

        var stored = await Instance.GetAsync("rule?name=r");
        Assert.False((bool)stored["learn"]);
        Assert.True((await Instance.SendAsync("PUT", "rule?name=r", new StringContent("{}"), (string)stored["etag"])).IsSuccessStatusCode);
    }

    [Fact]
    public async Task Rules_that_are_put_at_once_all_stay_up_to_the_limit()
    {
        var nearlyAll = Enumerable.Range(0, RulesHandler.MostRules - 4).Select(i => RuleJson.Named(new(), $"old {i}"));
        await Instance.Get<RuleStore>().ChangeAsync(_ => nearlyAll, default);

        await Task.WhenAll(Enumerable.Range(0, 4).Select(i => Deployment.Start().PutAsync($"rule?name={i}", "{}")));

        Assert.Equal(RulesHandler.MostRules, (await Instance.ListAsync("rules")).Count);
        Assert.Contains("1000 rules", await Instance.SendAsync("PUT", "rule?name=more", new StringContent("{}")).ProblemAsync(HttpStatusCode.BadRequest));
        Assert.True((bool)(await Instance.PutAsync("rule?name=0", """{"mute":true}"""))["mute"]);
    }

    [Fact]
    public async Task Another_instance_obeys_a_change_within_half_a_minute()
    {
        var clock = new FakeTimeProvider();
        Deployment.Clock = clock;
        var other = Deployment.Start();
        await other.IngestAsync(Hub.Quiet("a", 1));

        await Instance.PutAsync("rule?name=r", """{"limits":[{"feature":"temperature","max":8}]}""");
        clock.Advance(TimeSpan.FromSeconds(30));

        Assert.Equal(1, (await other.IngestAsync(Hub.Quiet("a", 1))).Anomalies);
    }

    [Fact]
    public async Task Damaged_rules_are_set_aside_and_stop_nothing()
    {
        await Deployment.Blobs.CreateAsync();
        await Deployment.Blobs.UploadBlobAsync(BlobNames.Rules, new BinaryData("{\"cut"));

        Assert.Equal(HubPartition.WarmUp, (await WarmUpAsync("a")).Length);

        var copy = (string)Assert.Single(Instance.Recorder.Named("RulesDamaged")).Properties["Copy"];
        Assert.Equal("{\"cut", $"{(await Deployment.Blobs.GetBlobClient(copy).DownloadContentAsync()).Value.Content}");
        Assert.NotNull(await Instance.PutAsync("rule?name=r", "{}"));
    }
}
