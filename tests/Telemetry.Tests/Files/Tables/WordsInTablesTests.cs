namespace IdkS.Telemetry.Tests.Files.Tables;

public sealed class WordsInTablesTests
{
    [Fact]
    public void A_word_that_recurs_among_numbers_means_no_value_even_where_it_outnumbers_them()
    {
        var file = ReadFile.Of("wind,wave,sea\n1.5,kein,9\n2.5,kein,kein\n3.5,0.5,8\n4.5,kein,7\n");

        Assert.Equal("sea=9 wind=1.5 | wind=2.5 | sea=8 wave=0.5 wind=3.5 | sea=7 wind=4.5", file.Readings);
        Assert.Contains("'kein' is taken to mean no value. Line 2, column 2 (wave)", file.Log);
    }

    [Fact]
    public void Such_a_word_may_first_come_late()
    {
        var file = ReadFile.Of(ReadFile.Lines("a,b", 3000, i => $"{i % 7},{(i is 1500 or 2100 ? "M" : $"{i % 5}")}"));

        Assert.Equal(3000, file.Rows.Length);
        Assert.Equal([1500, 2100], file.Rows.Index().Where(row => row.Item.Reading.Names is ["a"]).Select(row => row.Index));
    }

    [Fact]
    public void Spaces_still_delimit_a_table_that_is_mostly_gaps() => Assert.Equal(
        "default: a b ×6",
        ReadFile.Of(ReadFile.Lines("a b c d e", 6, i => $"{i % 4}.5 {(i == 1 ? "7.5" : "MM")} MM MM MM")).Streams);

    [Fact]
    public void Comments_may_outnumber_the_rows() => Assert.Equal(
        "a=1.5 b=2 | a=2.5 b=3",
        ReadFile.Of(ReadFile.Lines("# About", 70, i => $"# Remark {i}, in words") + "# a;b\n1.5;2\n2.5;3\n").Readings);

    [Fact]
    public void A_footer_may_hold_the_delimiter()
    {
        var file = ReadFile.Of(ReadFile.Lines("a,b,c,d", 9, i => $"{i % 4}.5,1,2,3") + "Made by a logger, 2001-2021\n");

        Assert.Equal("default: a b c d ×9", file.Streams);
        Assert.Contains("skipped a line of text. Line 11", file.Log);
    }

    [Theory]
    [InlineData("\tIn\tOut\tIn\nwind\tTemp\tTemp\tHum", "wind,In Temp,Out Temp,In Hum")]
    [InlineData("motor,,pump,\nheat,amps,heat,amps", "motor heat,motor amps,pump heat,pump amps")]
    [InlineData("motor,,pump,\nheat,amps,flow,head", "heat,amps,flow,head")]
    [InlineData("heat,heat,flow,head\n°C,°F,l/s,m", "heat,heat (2),flow,head")]
    public void Names_that_repeat_take_their_other_halves(string headers, string names)
    {
        var row = "1.5,2.5,3.5,4.5".Replace(',', headers.Contains('\t') ? '\t' : ',');

        Assert.Equal(names.Split(','), ReadFile.Of(ReadFile.Lines(headers, 6, _ => $"{row}")).Rows[0].Reading.Names);
    }
}
