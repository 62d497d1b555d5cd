using static IdkS.Telemetry.Tests.Files.ReadFile;

namespace IdkS.Telemetry.Tests.Files.Signals;

public class WordsTests
{
    [Theory]
    [InlineData("code", "ok", "high")]
    [InlineData("tag", "ok", "high")]
    [InlineData("type", "green", "red")]
    [InlineData("name", "boiler", "boiler")]
    [InlineData("sensorId", "t1", "t1")]
    public void A_status_or_a_title_names_nothing(string field, string usual, string odd)
    {
        var text = Records(1500, i => (field, i is 400 or 1200 or 1201 ? odd : usual, i));

        Assert.All([Of(text), Piped(text)], file => Assert.Equal("a: battery value ×1500", file.Streams));
        Assert.Contains($"{field} (a title or a status)", Of(text).Log);
    }

    [Fact]
    public void Words_that_take_turns_are_signals_from_the_first_row() =>
        Assert.Equal("a: heat wet ×6", Signals(Of(Records(6, i => ("type", i % 2 == 0 ? "heat" : "wet", i)))));

    [Fact]
    public void A_slow_signal_between_the_readings_of_a_quick_one_is_named()
    {
        var text = Records(600, i => i % 100 == 99 ? ("type", "wet", i - (i / 100) - 0.5) : ("type", "heat", i - (i / 100)));

        Assert.Equal("a: heat wet ×600", Signals(Of(text)));
    }

    [Fact]
    public void Signals_that_come_one_after_another_are_named_and_a_pipe_still_keeps_them_apart()
    {
        var text = Records(3000, i => ("type", i < 1500 ? "heat" : "wet", i % 1500));

        Assert.Equal("a: heat wet ×1500", Signals(Of(text)));
        Assert.Equal("a: value wet ×3000", Signals(Piped(text)));
    }

    [Fact]
    public void A_key_of_each_message_names_nothing() =>
        Assert.Equal("a: value ×300", Signals(Of(Records(300, i => ("key", $"m-{i}", i)))));

    private static string Signals(ReadFile file) => file.Streams.Replace(" battery", "");

    private static string Records(int count, Func<int, (string Field, string Word, double Second)> record) => Lines("", count, i =>
    {
        var (field, word, second) = record(i);
        var value = (word == "wet" ? 40 : 3) + (i % 7 / 10d);
        return $$"""{"deviceId":"a","ts":"{{At(second)}}","battery":90,"{{field}}":"{{word}}","value":{{value}}}""";
    });
}
