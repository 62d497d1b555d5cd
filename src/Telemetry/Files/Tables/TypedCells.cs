using System.Globalization;

namespace IdkS.Telemetry.Files.Tables;

/// <summary>Writes the values of a workbook or a Parquet file as cells, so that every table is read by the same rules.</summary>
internal static class TypedCells
{
    public static string Write(object? value) => value switch
    {
        null => "",
        byte[] bytes => Write(Texts.Decode(bytes)),
        string text => text.Length <= Limits.EventBytes
            ? Texts.Trim(text) ?? ""
            : throw new BadFileException($"A cell is longer than {Messages.Count(Limits.EventBytes, "character")}."),

        // A spreadsheet keeps a time of day as a date on its day zero.
        DateTime { Year: < 1900 } clock => Write(clock.TimeOfDay),
        DateTime time => time.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", CultureInfo.InvariantCulture),
        DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
        TimeOnly clock => Write(clock.ToTimeSpan()),
        TimeSpan span => span.ToString("c"),
        double or float or Half or decimal => Unmistakable(Convert.ToString(value, CultureInfo.InvariantCulture)!),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    /// <summary>With three decimals it might be taken for thousands.</summary>
    private static string Unmistakable(string number) => number is [.., '.', _, not 'E', _] ? $"{number}0" : number;
}
