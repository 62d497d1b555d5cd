using IdkS.Telemetry.Files;
using static IdkS.Telemetry.Tests.Files.Binary.Written;

namespace IdkS.Telemetry.Tests.Files.Binary;

public class WorkbookTests
{
    private static readonly DateTime Day = new(2026, 3, 14);

    internal static object?[][] Report { get; } =
    [
        ["Hall 2"],
        [],
        ["Date", "Time (CET)", "Heat", "On"],
        [Day, new TimeSpan(9, 0, 0), 1.125, true],
        [Day, new TimeSpan(9, 1, 0), "n/a", false],
        [Day, new TimeSpan(9, 2, 0), "2.5", true],
        ["Total", null, 3.625],
    ];

    [Fact]
    public void A_sheet_is_read_as_its_csv_would_be()
    {
        var bytes = AsWorkbook(("Log", Report));

        Assert.All([ReadFile.Of(bytes), ReadFile.Piped(bytes)], file => Assert.Equal(
            "@2026-03-14T08:00:00 Heat=1.125 On=1 | @2026-03-14T08:01:00 On=0 | @2026-03-14T08:02:00 Heat=2.5 On=1", file.Readings));
        Assert.Contains("Line 5, column 3 (Heat): 'n/a'", ReadFile.Of(bytes).Log);
    }

    [Fact]
    public void The_longest_table_is_read_with_the_sheets_like_it()
    {
        var bytes =
            AsWorkbook(("About", [["Made by a logger"]]), ("Sums", [["kWh"], [7]]), ("March", Log(0)), ("April", Log(60)), ("Blank", []));

        Assert.Equal("default: v ×40", ReadFile.Of(bytes).Streams);
        Assert.Contains("Left out: About, Sums\n", ReadFile.Of(bytes).Log);
        Assert.Equal("kWh=7", ReadFile.Of(bytes, new() { Sheet = "sums" }).Readings);
        Assert.Contains("--sheet: About, Sums, March", Error(bytes, new() { Sheet = "May" }));
    }

    [Fact]
    public void Sheets_that_cover_the_same_times_are_devices() =>
        Assert.Equal("Fan: v ×20; Pump: v ×20", ReadFile.Of(AsWorkbook(("Fan", Log(0)), ("Pump", Log(0, level: 900)))).Streams);

    [Fact]
    public void An_error_names_its_sheet() => Assert.StartsWith(
        "Sheet 'April': Line 22, column 2 (v): 'six'",
        Error(AsWorkbook(("March", Log(0)), ("April", [.. Log(60), [Day, "six"]]))));

    [Fact]
    public void Other_archives_and_swollen_ones_are_refused()
    {
        Assert.Contains("no xlsx workbook. Unpack it", Error(Zip(new() { ["log.csv"] = "v\n1\n" })));
        Assert.Contains("The workbook inflates to more than", Error(AsWorkbook(("Log", [[new string('x', 9 << 20)]]))));
        Assert.Contains("Strict Open XML", Error(Zip(new() { ["xl/workbook.xml"] = "<workbook xmlns='http://purl.oclc.org/ooxml'/>" })));
        Assert.Contains("parts in an unusual place", Error(Zip(new() { ["workbook.xml"] = "<workbook/>" })));
        Assert.Contains("old or a locked Excel workbook", Error([0xD0, 0xCF, 0x11, 0xE0, 0]));
    }

    private static object?[][] Log(int firstMinute, int level = 0) =>
        [["time", "v"], .. Enumerable.Range(0, 20).Select(i => new object[] { Day.AddMinutes(firstMinute + i), level + (i % 3) })];

    private static string Error(byte[] bytes, FileSettings? settings = null) =>
        Assert.Throws<BadFileException>(() => ReadFile.Of(bytes, settings)).Message;
}
