using static IdkS.Telemetry.Tests.Files.ReadFile;

namespace IdkS.Telemetry.Tests.Files.Signals;

public class TimelinesTests
{
    private const int Rows = 240;

    private static readonly double[] Noise =
        [.. Enumerable.Repeat(new Random(1), Rows).Select(random => Math.Round(random.NextDouble(), 3))];

    /// <summary>Each gives a row's second, its text and its level.</summary>
    private static readonly Dictionary<string, Func<int, (double, string, double)>> Devices = new()
    {
        ["at the same times and levels"] = i => (i / 2, $"x{i % 2}", 20),
        ["newest first"] = i => (-(i / 2), $"x{i % 2}", 20),
        ["one after another"] = i => ((i % 120 * 60) + (i / 120 * 7), $"x{i / 120}", 20),
        ["in uploads of ten"] = i => ((i / 20 * 10) + (i % 10), $"x{i / 10 % 2}", 20),
        ["a few seconds apart"] = i => ((i / 2 * 60) + (i % 2 * 7) + Noise[i], $"x{i % 2}", 20),
        ["in even turns, at their own levels"] = i => (i * 30, $"x{i % 2}", i % 2 * 5),
        ["at random, at their own levels"] = i => (i + Noise[i], $"x{(int)(Noise[^(i + 1)] * 2)}", (int)(Noise[^(i + 1)] * 2) * 900),
        ["one fast and one slow"] = i => i % 21 == 20 ? ((i / 21 * 20) + 19.3, "x1", 20) : (i - (i / 21), "x0", 20),
        ["under a clock with no seconds"] = i => (i / 12 * 60, $"x{i % 2}", i % 2 * 900),
    };

    private static readonly Dictionary<string, Func<int, (double, string, double)>> OneDevice = new()
    {
        ["long spells"] = i => (i * 60, $"x{i / 30 % 2}", i / 30 % 2 * 900),
        ["short spells"] = i => (i * 60, $"x{i / 3 % 2}", i / 3 % 2 * 900),
        ["months of different years"] = i => ((i * 60) + (i / 80 * 2 % 3 * 1_000_000), $"x{i / 80 % 2}", 20),
        ["one change"] = i => (i * 60, $"x{i / 120}", i / 120 * 900),
        ["spells under an uneven clock"] = i => (i + Noise[i], $"x{i / 10 % 2}", i / 10 % 2 * 900),
        ["spells under a coarse clock"] = i => (i / 4 * 60, $"x{i / 10 % 2}", i / 10 % 2 * 900),
        ["a pace for each mode"] = i =>
            ((i / 40 * 1220) + Math.Min(i % 40, 20) + (Math.Max(0, (i % 40) - 20) * 60), $"x{i / 20 % 2}", i / 20 % 2),
        ["heating and idle in turns"] = i => (i * 60, i % 2 == 0 ? "heating" : "idle", i % 2 * 900),
        ["a word beside each spike"] = i => (i * 60, i % 20 == 0 ? "x1" : "x0", i % 20 == 0 ? 900 : 20),
        ["a random remark"] = i => (i * 60, $"x{(int)(Noise[^(i + 1)] * 3)}", 20),
        ["weekdays"] = i => (i * 86_400, $"x{i % 7}", i % 7 < 5 ? 900 : 20),
        ["a key for each row"] = i => (i / 2, $"x{i}", 20),
    };

    public static TheoryData<string> DeviceCases => [.. Devices.Keys];

    public static TheoryData<string> OneDeviceCases => [.. OneDevice.Keys];

    [Theory]
    [MemberData(nameof(DeviceCases))]
    public void Texts_with_timelines_of_their_own_become_streams(string name) => Assert.All(Read(Devices[name]), file =>
    {
        Assert.Equal(Enumerable.Range(0, Rows).Select(i => Devices[name](i).Item2), file.Rows.Select(row => row.Reading.Stream));
        Assert.Contains("Stream: zq\nLeft out: none\nNote: the values of 'zq' have timelines of their own", file.Log);
    });

    [Theory]
    [MemberData(nameof(OneDeviceCases))]
    public void One_device_s_modes_do_not(string name) =>
        Assert.All(Read(OneDevice[name]), file => Assert.Equal($"default: heat ×{Rows}", file.Streams));

    [Fact]
    public void The_fewest_columns_are_taken_and_no_mode_or_unit_among_them()
    {
        var file = Of(Lines(
            "time,doing,unit,wo,was,x",
            600,
            i => $"{At(i / 6)},d{i / 90 % 3},{(i % 3 == 0 ? "A" : "V")},w{i / 3 % 2},s{i % 3},{i % 7}"));

        Assert.StartsWith("w0/s0: x ×100; w0/s1: x ×100; w0/s2: x ×100; w1/s0", file.Streams);
    }

    [Fact]
    public void Numbered_ids_and_rows_without_times_are_taken_apart_too()
    {
        Assert.Equal("7: x ×20; 8: x ×20", Of(Lines("time,probe_id,x", 40, i => $"{At(i / 2)},{7 + (i % 2)},{i % 3}")).Streams);
        Assert.Equal("a: x ×20; b: x ×20", Of(Lines("zq,x", 40, i => $"{"ab"[i % 2]},{(i % 2 * 900) + (i % 3)}")).Streams);
        Assert.Equal("a: x ×1200; b: x ×1200", Of(Lines("t,zq,x", 2400, i => $"{i % 1200 * 0.5},{"ab"[i / 1200]},{i % 3}")).Streams);
    }

    [Fact]
    public void More_devices_than_first_rows_are_found() =>
        Assert.StartsWith("x0: v ×5; x1: v ×5", Of(Lines("time,zq,v", 6000, i => $"{At(i / 1200)},x{i % 1200},{i % 7}")).Streams);

    [Fact]
    public void A_device_that_joins_late_is_found() => Assert.Equal(
        "a: v ×2200; b: v ×200",
        Of(Lines("time,zq,v", 2400, i => $"{At(Math.Min(i, 1000 + (i / 2)))},{"ab"[i < 2000 ? 0 : i % 2]},{i % 7}")).Streams);

    [Fact]
    public void The_user_s_word_stands_and_a_doubt_is_told()
    {
        var text = Lines("time,site,zq,v", 80, i => $"{At(i / 2)},north,x{i % 2},{i % 7}");
        var (named, ignored) = (Of(text, new() { StreamColumns = ["site"] }), Of(text, new() { Ignore = ["zq"] }));

        Assert.Equal("north: v ×80", named.Streams);
        Assert.Contains("the values of 'zq' have timelines of their own, but share streams", named.Log);
        Assert.Equal("default: v ×80", ignored.Streams);
    }

    [Fact]
    public void What_cannot_be_mended_is_told()
    {
        Assert.Contains("many rows repeat another's time", Of(Lines("time,v", 80, i => $"{At(i / 2)},{i % 7}")).Log);
        Assert.Contains("the values of 'pump' have", Of(Lines("time,pump,v", 80, i => $"{At(i * 7)},{i % 2},{i % 2 * 900}.{i % 7}")).Log);
        Assert.Contains(
            "the values of 'zq' have timelines of their own, but share streams",
            Piped(Lines("time,zq,v", 3000, i => $"{At(i % 1500)},x{i / 1500},{i % 7}")).Log);
    }

    private static ReadFile[] Read(Func<int, (double Second, string Text, double Level)> row) =>
    [
        Of(Lines("time,zq,heat", Rows, i => $"{At(row(i).Second)},{row(i).Text},{row(i).Level + Noise[i]}")),
        Of(Lines("", Rows, i => $$"""{"time":"{{At(row(i).Second)}}","zq":"{{row(i).Text}}","heat":{{row(i).Level + Noise[i]}}}""")),
    ];
}
