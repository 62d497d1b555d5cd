namespace IdkS.Telemetry.Tests;

public class TextsTests
{
    [Theory]
    [InlineData("温度 (°C) שלום", "温度 (°C) שלום")]
    [InlineData("a\nb\u2028", @"a\u000ab\u2028")]
    [InlineData("\u001b[2J\u009b", @"\u001b[2J\u009b")]
    [InlineData("a\u202Eb\u2066", @"a\u202eb\u2066")]
    public void Text_that_would_steer_a_terminal_is_escaped_once(string text, string shown)
    {
        Assert.Equal(shown, Texts.Printable(text));
        Assert.Equal(shown, Texts.Printable(shown));
        Assert.Equal($"'{shown}'", Texts.Quote(text));
    }
}
