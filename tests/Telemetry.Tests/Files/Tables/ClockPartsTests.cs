namespace IdkS.Telemetry.Tests.Files.Tables;

public sealed class ClockPartsTests
{
    [Theory]
    [InlineData("#YY MM DD hh mm wind\n2025 07 04 09 50 3.5", "@2025-07-04T09:50:00 wind=3.5")]
    [InlineData("YY,MM,DD,hh,wind\n98,7,4,24,3.5", "@1998-07-05T00:00:00 wind=3.5")]
    [InlineData("wind,Day,Month,Year,Hour,Minute,Second\n3.5,4,7,2025,9,5,1.5", "@2025-07-04T09:05:01.5 wind=3.5")]
    [InlineData("Year,DOY,PST,sun\n2024,60,1305,3.5", "@2024-02-29T21:05:00 sun=3.5")]
    [InlineData("year,jday,hhmm,sun\n2025,32,5,3.5", "@2025-02-01T00:05:00 sun=3.5")]
    [InlineData("year,doy,sun\n2025,32.75,3.5", "@2025-02-01T18:00:00 sun=3.5")]
    [InlineData("year,month,day,time,sun\n2025,7,4,09:30,3.5", "@2025-07-04T09:30:00 sun=3.5")]
    [InlineData("year,month,sun\n2025,7,3.5", "@2025-07-01T00:00:00 sun=3.5")]
    [InlineData("Date,Hour (PST),sun\n2025-07-04,0100,3.5", "@2025-07-04T09:00:00 sun=3.5")]
    [InlineData("date,time,sun\n2025-07-04,093005,3.5", "@2025-07-04T09:30:05 sun=3.5")]
    [InlineData("time,year,hour,sun\n2025-07-04T09:30Z,2025,9,3.5", "@2025-07-04T09:30:00 sun=3.5")]
    [InlineData("#YY MM DD hh mm DIR GDR WS GST AT\n#yr mo dy hr mn degT degT m/s m/s hhmm\n2025 07 04 09 50 1 2 3 4 5",
        "@2025-07-04T09:50:00 AT=5 DIR=1 GDR=2 GST=4 WS=3")]
    [InlineData("TIMESTAMP_START,TIMESTAMP_END,sun\n202507040930,202507041000,3.5", "@2025-07-04T09:30:00 sun=3.5")]
    [InlineData("time,sun\n20250704:0930,3.5", "@2025-07-04T09:30:00 sun=3.5")]
    [InlineData("period,sun\n2025-07-04T09:30:00.0/2025-07-04T09:31:00.0,3.5", "@2025-07-04T09:30:00 sun=3.5")]
    [InlineData("date,time,sun\n2025-07-04,24:00,3.5", "@2025-07-05T00:00:00 sun=3.5")]
    [InlineData("Seen (LST),Seen (GMT),sun\n2025-07-04 04:30,2025-07-04 09:30,3.5", "@2025-07-04T09:30:00 sun=3.5")]
    [InlineData("year,month,day,hour,sun\n2025,7,4,9,3.5\n2025,7,4,20,1\nTotal,14,8,29,4.5",
        "@2025-07-04T09:00:00 sun=3.5 | @2025-07-04T20:00:00 sun=1")]
    [InlineData("year,doy,lst,sun\n2025,32,1305,3.5", "@2025-02-01T13:05:00 sun=3.5")]
    [InlineData("year,doy,hour\n2025,32,9,1,2,3,4", "@2025-02-01T09:00:00 column4=1 column5=2 column6=3 column7=4")]
    [InlineData("Month,Day,Hour,sun\n7,4,9,3.5", "sun=3.5")]
    public void No_part_of_a_time_is_a_feature(string table, string reading) => Assert.Equal(reading, ReadFile.Of(table).Readings);

    [Theory]
    [InlineData("date,mm\n2025-07-04,4", "@2025-07-04T00:00:00 mm=4")]
    [InlineData("date,hr\n2025-07-04,52", "@2025-07-04T00:00:00 hr=52")]
    [InlineData("date,hour,min,max\n2025-07-04,9,3,8", "@2025-07-04T09:00:00 max=8 min=3")]
    [InlineData("year,hour,load\n2025,9,3", "hour=9 load=3 year=2025")]
    public void A_measurement_with_such_a_name_stays_one(string table, string reading) =>
        Assert.Equal(reading, ReadFile.Of(table).Readings);

    [Theory]
    [InlineData("date,time,km\n2025-07-04,25,4\n2025-07-05,31,5\n2025-07-06,19,3\n")]
    [InlineData("date,time,km\n2025-07-04,0.5,4\n2025-07-04,1.5,5\n")]
    public void A_duration_is_no_time_of_day(string table) =>
        Assert.All(ReadFile.Of(table).Rows, row => Assert.Equal(TimeSpan.Zero, row.Reading.Time.Value.TimeOfDay));

    [Theory]
    [InlineData("Log of the year\n", ' ')]
    [InlineData("LIMITS,1,2,3,4,5,6,7,8,9,10,11,12\n", ',')]
    public void A_title_or_a_long_row_of_settings_is_no_header(string above, char delimiter) => Assert.Equal(
        "default: column1 column2 column3 column4 column5 column6 column7 column8 column9 ×2",
        ReadFile.Of(above + "2.5 1 2 3 4 5 6 7 8\n3.5 1 2 3 4 5 6 7 8\n".Replace(' ', delimiter)).Streams);

    [Fact]
    public void A_day_that_does_not_exist_is_told()
    {
        var file = ReadFile.Of("year,month,day,sun\n2025,2,28,1\n2025,2,30,2\n");

        Assert.Equal("@2025-02-28T00:00:00 sun=1 | sun=2", file.Readings);
        Assert.Contains("unreadable time", file.Log);
    }
}
