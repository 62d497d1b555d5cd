using System.Globalization;
using IdkS.Telemetry.Files.Tables;

namespace IdkS.Telemetry.Tests.Files.Tables;

public class ShortNumberTests
{
    [Fact]
    public void It_gives_the_bits_of_the_general_parser()
    {
        var random = new Random(1);
        for (var left = 100_000; left > 0; left--)
        {
            var digits = random.GetString("0123456789", random.Next(1, 15));
            var whole = random.Next(1, digits.Length + 1);
            var cell = (random.Next(2) == 0 ? "-" : "") + (whole == digits.Length ? digits : digits.Insert(whole, "."));

            Assert.True(ShortNumber.TryParse(cell, '.', out var number, out var decimals));
            Assert.Equal(digits.Length - whole, decimals);
            var expected = double.Parse(cell, CultureInfo.InvariantCulture);
            Assert.Equal(BitConverter.DoubleToInt64Bits(expected), BitConverter.DoubleToInt64Bits(number));
        }
    }

    [Fact]
    public void It_leaves_all_other_cells_to_that_parser() => Assert.All(
        ["", "-", "--1", "+1", ".5", "5.", "1.2.3", "1,5", "1e3", "1 ", "9007199254740993"],
        cell => Assert.False(ShortNumber.TryParse(cell, '.', out _, out _)));
}
