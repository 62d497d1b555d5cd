using System.Globalization;
using IdkS.Telemetry.Files;
using IdkS.Telemetry.Files.Tables;

namespace IdkS.Telemetry.Tests.Files.Tables;

public class CellNumbersTests
{
    [Fact]
    public void A_short_decimal_gives_the_bits_of_the_general_parser()
    {
        var random = new Random(1);
        for (var left = 100_000; left > 0; left--)
        {
            var digits = random.GetString("0123456789", random.Next(1, 15));
            var whole = random.Next(1, digits.Length + 1);
            var cell = (random.Next(2) == 0 ? "-" : "") + (whole == digits.Length ? digits : digits.Insert(whole, "."));

            var number = CellNumbers.ParsePlain(cell, DecimalMark.Point).Value;
            var expected = double.Parse(cell, CultureInfo.InvariantCulture);
            Assert.Equal(BitConverter.DoubleToInt64Bits(expected), BitConverter.DoubleToInt64Bits(number));
        }
    }

    [Fact]
    public void So_does_a_cell_that_is_no_short_decimal() => Assert.All(
        ["", "-", "--1", "+1", ".5", "5.", "1.2.3", "1,5", "1e3", "1 ", "9007199254740993"],
        cell => Assert.Equal(
            double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null,
            CellNumbers.ParsePlain(cell, DecimalMark.Point)));
}
