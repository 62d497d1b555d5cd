using static IdkS.Telemetry.Tests.Events;

namespace IdkS.Telemetry.Tests.Json;

public class TimestampsTests
{
    [Theory]
    [InlineData("\"2026-03-01T08:00:00Z\"", "")]
    [InlineData("\"2026-03-01 08:00:00\"", "")]
    [InlineData("\"2026-03-01T08:00\"", "")]
    [InlineData("\"2026-03-01T08:00:00.123456789Z\"", ".1234567")]
    [InlineData("\"2026-03-01T13:30:00.123456712+05:30\"", ".1234567")]
    [InlineData("\"2026-03-01T03:00:00-0500\"", "")]
    [InlineData("\"2026-03-01T09:00:00,5+01\"", ".5")]
    [InlineData("\"2026-03-01t08:00:00z\"", "")]
    [InlineData("\"2026-03-01 08:00:00 UTC\"", "")]
    [InlineData("\"2026-03-01T09:00:00+01:00[Europe/Paris]\"", "")]
    [InlineData("\"2026/03/01 08:00:00\"", "")]
    [InlineData("\"20260301T080000Z\"", "")]
    [InlineData("\"20260301080000\"", "")]
    [InlineData("\"Sun, 01 Mar 2026 08:00:00 GMT\"", "")]
    [InlineData("\"Sun Mar 01 2026 09:00:00 GMT+0100 (Central European Standard Time)\"", "")]
    [InlineData("\"\\/Date(1772352000000+0100)\\/\"", "")]
    [InlineData("1772352000", "")]
    [InlineData("1772352000.123", ".123")]
    [InlineData("\"1772352000123\"", ".123")]
    [InlineData("1.772352E+12", "")]
    [InlineData("1772352000123456", ".123456")]
    [InlineData("1772352000123456000", ".123456")]
    [InlineData("{\"seconds\":1772352000,\"nanos\":900000000}", "")]
    [InlineData("{\"$date\":\"2026-03-01T08:00:00Z\"}", "")]
    public void Times_are_read_as_utc(string written, string fraction) =>
        Assert.Equal($"default@2026-03-01T08:00:00{fraction} v=1", Decode($"{{\"timestamp\":{written},\"v\":1}}"));

    [Theory]
    [InlineData("\"soon\"")]
    [InlineData("\"2026-02-30T08:00:00Z\"")]
    [InlineData("\"2026-03-01T25:00:00Z\"")]
    [InlineData("\"0001-01-01T00:00:00\"")]
    [InlineData("\"9999-12-31T23:59:59-14:00\"")]
    [InlineData("\"01/03/2026 08:00\"")]
    [InlineData("\"08:00:00\"")]
    [InlineData("\"1 Mar\"")]
    [InlineData("0")]
    [InlineData("-5")]
    [InlineData("86400")]
    [InlineData("1e300")]
    [InlineData("true")]
    [InlineData("[2026,3,1,8,0,0]")]
    public void A_bad_time_neither_costs_the_reading_nor_becomes_a_feature(string written) =>
        Assert.Equal("default v=1", Decode($"{{\"timestamp\":{written},\"v\":1}}"));
}
