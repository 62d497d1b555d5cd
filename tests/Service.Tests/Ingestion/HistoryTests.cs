using IdkS.Service.Ingestion;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Ingestion;

public sealed class HistoryTests : ServiceTest
{
    private const int ReadingsADay = 288;

    [Fact]
    public async Task History_teaches_habits_and_raises_nothing_and_neither_does_the_gap_after_it()
    {
        await Instance.PutAsync("rule?name=r", """{"silentAfterSeconds":600,"limits":[{"feature":"temperature","max":900}]}""");

        var taught = await Instance.PostAsync("events?history=1", Days(0, 7, faultAt: 1000));
        await Instance.Get<SilenceWatch>().CheckAsync(_ => new(DateTime.UtcNow.AddDays(1), []), cursor: null, default);

        Assert.Equal((7 * ReadingsADay, 0), ((int)taught["accepted"], (int)taught["anomalies"]));
        Assert.Equal("ready", (string)(await Instance.StreamAsync("a"))["status"]);
        await Instance.PostAsync("events", Days(9, 1, faultAt: (9 * ReadingsADay) + 250));
        Assert.Equal([(7 * ReadingsADay) + 251], (await Instance.ListAsync("episodes")).Field<long>("reading"));
    }

    [Fact]
    public async Task History_that_is_sent_again_teaches_only_what_is_new()
    {
        await Instance.PostAsync("events?history=1", Days(0, 1));

        var again = await Deployment.Start().PostAsync("events?history=2", Days(0, 2));

        Assert.Equal((ReadingsADay, ReadingsADay), ((int)again["accepted"], (int)again["duplicates"]));
    }

    [Fact]
    public async Task History_leaves_a_live_stream_as_it_is_and_says_so()
    {
        await WarmUpAsync("a");
        var before = await Deployment.DumpAsync();

        var answer = await Instance.PostAsync("events?history=1", Days(0, 1));

        Assert.Equal((0, ReadingsADay), ((int)answer["accepted"], (int)answer["skipped"]));
        Assert.Equal(before, await Deployment.DumpAsync());
        Assert.Single(Instance.Recorder.Named("HistorySkipped"));
    }

    /// <summary>Readings five minutes apart, with a job that heats the device once a day.</summary>
    private IEnumerable<string> Days(int first, int count, int faultAt = -1) =>
        from row in Enumerable.Range(first * ReadingsADay, count * ReadingsADay)
        let deviations = row == faultAt ? 1000 : row % ReadingsADay == 100 ? 40 : 0
        select $$"""{"timestamp":"{{HubPartition.Start.AddMinutes(5 * row):O}}",{{Hub.Body("a", deviations)[1..]}}""";
}
