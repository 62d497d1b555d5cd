using IdkS.Telemetry.Files;
using ParquetSharp;
using static IdkS.Telemetry.Tests.Files.Binary.Written;

namespace IdkS.Telemetry.Tests.Files.Binary;

public sealed class ArrowValuesTests
{
    private static readonly DateTime Start = new(2026, 3, 14, 8, 0, 0);

    [Theory]
    [InlineData(Compression.Snappy)]
    [InlineData(Compression.Lz4Hadoop)]
    public void Version_2_pages_keep_their_switches_and_lists_across_batches(Compression packing)
    {
        var rows = Enumerable.Range(0, 2500).Select(i => new { time = Start.AddSeconds(i), on = i % 3 == 0, accel = new[] { i, -i } });

        var file = ReadFile.Of(AsParquet([.. rows], how => how.DataPageVersion(ParquetDataPageVersion.V2).Compression(packing)
            .DisableDictionary().Encoding("time", Encoding.DeltaBinaryPacked).Encoding("on", Encoding.Rle)));

        Assert.Equal(rows.Select(row => row.time), file.Rows.Select(row => row.Reading.Time.Value.DateTime));
        Assert.Equal(
            rows.Select(row => new double[] { row.on ? 1 : 0, row.accel[0], row.accel[1] }),
            file.Rows.Select(row => row.Reading.Values));
    }

    [Fact]
    public void Uuids_half_floats_dates_and_clocks_are_read()
    {
        const string Id = "00112233-4455-6677-8899-aabbccddeeff";
        var row = new { device = Guid.Parse(Id), date = new Date(Start), time = Start.TimeOfDay, heat = (Half)1.125 };

        Assert.Equal($"{Id}@2026-03-14T08:00:00 heat=1.125", ReadFile.Of(AsParquet([row])).Readings);
    }

    [Fact]
    public void A_null_keeps_its_place_in_a_list() =>
        Assert.Equal("accel.1=2", ReadFile.Of(AsParquet([new { accel = new double?[] { null, 2 } }])).Readings);

    [Fact]
    public void A_page_that_fails_its_checksum_is_an_error()
    {
        var bytes = AsParquet([new { heat = 21.5 }], how => how.EnablePageChecksum().DisableStatistics());
        bytes[bytes.AsSpan().IndexOf(BitConverter.GetBytes(21.5))]++;

        Assert.Contains("checksum verification failed", Assert.Throws<BadFileException>(() => ReadFile.Of(bytes)).Message);
    }
}
