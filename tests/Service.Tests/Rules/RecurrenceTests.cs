using System.Globalization;
using System.Net;
using System.Text;
using IdkS.Service.Rules;

namespace IdkS.Service.Tests.Rules;

public sealed class RecurrenceTests : ServiceTest
{
    private const string WeekendNights = """{"days":["sat","sun"],"from":"22:00","until":"06:00","zone":"Europe/Berlin"}""";

    [Theory]
    [InlineData(WeekendNights, "2026-01-10T20:59Z", false)]
    [InlineData(WeekendNights, "2026-01-10T21:00Z", true)]
    [InlineData(WeekendNights, "2026-01-10T03:00Z", false)]
    [InlineData(WeekendNights, "2026-01-12T04:59Z", true)]
    [InlineData(WeekendNights, "2026-01-12T05:00Z", false)]
    [InlineData(WeekendNights, "2026-03-29T03:59Z", true)]
    [InlineData(WeekendNights, "2026-03-29T04:00Z", false)]
    [InlineData(WeekendNights, "2026-10-25T04:59Z", true)]
    [InlineData("""{"days":["mon"]}""", "2026-01-05T23:59Z", true)]
    [InlineData("""{"days":["mon"]}""", "2026-01-06T00:00Z", false)]
    [InlineData("""{"from":"9:00","until":"24:00"}""", "2026-01-06T23:59Z", true)]
    [InlineData("""{"from":"9:00","until":"24:00"}""", "2026-01-06T08:59Z", false)]
    public void Hours_recur_on_the_zones_wall_clock_and_belong_to_the_day_on_which_they_begin(string every, string time, bool holds)
    {
        var rule = JsonFields.Read(Encoding.UTF8.GetBytes($$"""{"every":{{every}}}"""), RuleJson.Read);
        var stored = JsonFields.Read(RuleJson.Write(rule), RuleJson.Read);

        Assert.Equal(holds, stored.HoldsAt(takenAt: null, DateTimeOffset.Parse(time, CultureInfo.InvariantCulture).UtcDateTime));
    }

    [Theory]
    [InlineData("""{"every":{"zone":"Mars/Olympus"}}""", "every.zone")]
    [InlineData("""{"every":{"zone":"../../etc/passwd"}}""", "every.zone")]
    [InlineData("""{"every":{"days":["sat","someday"]}}""", "every.days[1]")]
    [InlineData("""{"every":{"days":[]}}""", "every.days")]
    [InlineData("""{"every":{"from":"25:00"}}""", "every.from")]
    [InlineData("""{"every":{"until":"6"}}""", "every.until")]
    [InlineData("""{"every":{"to":"06:00"}}""", "every.to")]
    [InlineData("""{"notify":"nobody"}""", "notify")]
    [InlineData("""{"group":7}""", "group")]
    public async Task A_bad_rule_is_refused_with_its_field_named(string rule, string field) => Assert.Contains(
        $"'{field}'", await Instance.SendAsync("PUT", "rule?name=r", new StringContent(rule)).ProblemAsync(HttpStatusCode.BadRequest));

    [Fact]
    public async Task A_recurring_mute_makes_a_muted_incident()
    {
        await Instance.PutAsync("rule?name=r", """{"stream":"a","mute":true,"every":{"days":["mon"],"from":"10:00","until":"11:00"}}""");
        await WarmUpAsync("a", "b");

        await Instance.IngestAsync(Hub.Spike("a"), Hub.Spike("b"));
        await Instance.WatchFleetAsync();

        Assert.Equal([false, true], (await Instance.ListAsync("incidents")).Field<bool>("muted"));
        Assert.StartsWith("b:", (string)Assert.Single(Instance.Recorder.Named("IncidentChanged")).Properties["Title"]);
    }
}
