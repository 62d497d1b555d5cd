namespace IdkS.Telemetry.Tests.Files;

public sealed class DoubtsTests
{
    [Fact]
    public void Clocks_that_no_name_gives_away_are_told_and_measurements_are_not()
    {
        var log = ReadFile.Of(ReadFile.Lines(
            "a,b,c,d,e",
            200,
            i => $"{i % 7}.5,{i / 4 % 24},{(i / 12 * 100) + (i % 12 * 5)},{1_773_475_200 + (i * 60)},{i % 10}")).Log;

        Assert.Contains("'b' looks like a clock. If it is one, name it as a time, or leave it out with --ignore.", log);
        Assert.Contains("'c' looks like a clock", log);
        Assert.Contains("'d' looks like a Unix time", log);
        Assert.Equal(3, log.Split("looks like").Length - 1);
    }

    [Fact]
    public void A_series_that_became_one_reading_is_told() => Assert.Contains(
        "the whole input became one reading of 50 features",
        ReadFile.Of($$"""{"heat":[{{string.Join(',', Enumerable.Range(0, 50))}}]}""").Log);

    [Fact]
    public void Numbers_lost_among_text_are_told() => Assert.Contains(
        "the numbers in 'lead' are not used",
        ReadFile.Of("flow,lead\n1.5,<0.1\n2.5,0.4\n3.5,<0.1\n1.5,<0.2\n").Log);
}
