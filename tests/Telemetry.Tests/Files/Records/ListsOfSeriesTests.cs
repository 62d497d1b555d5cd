namespace IdkS.Telemetry.Tests.Files.Records;

public sealed class ListsOfSeriesTests
{
    [Theory]
    [InlineData("""{"data":{"result":[{"metric":{"__name__":"heat","job":"ID"},"values":[[1773475200,"5"]]},AGAIN]}}""")]
    [InlineData("""{"data":{"result":[{"metric":{"__name__":"heat","job":"ID"},"value":[1773475200,"5"]},AGAIN]}}""")]
    [InlineData("""{"series":[{"name":"heat","labels":{"host":"ID"},"points":[["2026-03-14T08:00:00Z",5]]},AGAIN]}""")]
    [InlineData("""[{"target":"heat;host=ID","tags":{"name":"heat","host":"ID"},"datapoints":[[5,1773475200]]},AGAIN]""")]
    [InlineData("""[{"metric":"heat","tags":{"host":"ID"},"dps":{"1773475200":5}},AGAIN]""")]
    public void Each_labelled_series_is_a_stream(string template)
    {
        var item = template[(template.IndexOf('[') + 1)..template.IndexOf(",AGAIN", StringComparison.Ordinal)];
        var body = template.Replace("ID", "a").Replace("AGAIN", item.Replace("ID", "b"));

        Assert.Equal("a@2026-03-14T08:00:00 heat=5 | b@2026-03-14T08:00:00 heat=5", ReadFile.Of(body).Readings);
    }

    [Fact]
    public void Labels_and_values_that_were_used_are_not_listed_as_left_out() => Assert.Equal(
        "Features: heat\nTime: result.values.0\nStream: result.metric.job, result.metric.instance\nLeft out: kind (text)\n",
        ReadFile.Of("""
            {"kind":"matrix","result":[{"metric":{"__name__":"heat","job":"a","instance":"b"},"values":[[1773475200,"5"]]}]}
            """).Log);

    [Theory]
    [InlineData("""{"deviceId":"kiln","items":LIST}""")]
    [InlineData("""{"device":{"id":"kiln"},"items":LIST}""")]
    [InlineData("""{"messageSource":"telemetry","device":{"id":"kiln"},"telemetry":LIST}""")]
    public void The_ids_of_a_devices_measurements_are_no_streams(string template) => Assert.Equal(
        "kiln draw=2 heat=1",
        ReadFile.Of(template.Replace("LIST", """[{"id":"m:1","name":"heat","value":1},{"id":"m:2","name":"draw","value":2}]""")).Readings);

    [Fact]
    public void Ids_that_tell_like_measurements_apart_stay_streams() => Assert.Equal(
        "a heat=1 | b heat=2",
        ReadFile.Of("""{"deviceId":"hub","items":[{"id":"a","name":"heat","value":1},{"id":"b","name":"heat","value":2}]}""").Readings);
}
