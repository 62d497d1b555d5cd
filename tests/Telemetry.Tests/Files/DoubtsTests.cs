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
    public void A_clock_is_told_with_the_newest_row_first_and_with_gaps() => Assert.Contains(
        "'b' looks like a clock",
        ReadFile.Of(ReadFile.Lines("a,b", 200, i => $"{i % 7}.5,{(1000 - i - (i / 50)) % 24}")).Log);

    [Fact]
    public void A_number_that_stands_for_no_value_is_told() => Assert.Contains(
        "-9999 is read as a number, though it may mean no value. If it does, empty those cells, as in 'b'.",
        ReadFile.Of(ReadFile.Lines("a,b", 30, i => $"{i % 7}.5,{(i == 9 ? -9999 : i % 5)}")).Log);

    [Theory]
    [InlineData("""{"rpm":9,"heat":"N.5 °C"}""", "heat")]
    [InlineData("""{"rpm":9,"motor":{"Id":N.5}}""", "motor.Id")]
    [InlineData("""{"messageSource":"telemetry","telemetry":{"rpm":9},"enrichments":{"heat":N.5}}""", "enrichments.heat")]
    [InlineData("""{"rpm":9,"site_id":N}""", null)]
    [InlineData("""{"name":"kiln","tags":{"host":"a"},"fields":{"heat":N.5}}""", null)]
    [InlineData("""{"end_device_ids":{},"uplink_message":{"decoded_payload":{"rpm":9},"rx_metadata":[{"snr":N.5}]}}""", null)]
    public void Measurements_that_records_lose_are_told(string record, string? lost)
    {
        var log = ReadFile.Of(ReadFile.Lines("", 30, i => $"{record.Replace("N", $"{i % 3}")}")).Log;

        Assert.Equal(lost, log.Contains("are not used") ? log.Split("the numbers in '")[1].Split('\'')[0] : null);
    }

    [Fact]
    public void Numbers_that_start_late_in_a_column_of_text_are_told() => Assert.Contains(
        "the numbers in 'wave' are not used",
        ReadFile.Of(ReadFile.Lines("wind,wave", 1200, i => $"{i % 7}.5,{(i < 1100 ? "MM" : "0.5")}")).Log);

    [Fact]
    public void A_series_that_became_one_reading_is_told() => Assert.Contains(
        "the whole input became one reading of 50 features",
        ReadFile.Of($$"""{"heat":[{{string.Join(',', Enumerable.Range(0, 50))}}]}""").Log);

    [Fact]
    public void Numbers_lost_among_text_are_told() => Assert.Contains(
        "the numbers in 'lead' are not used",
        ReadFile.Of("flow,lead\n1.5,<0.1\n2.5,0.4\n3.5,<0.1\n1.5,<0.2\n").Log);
}
