using System.Text.RegularExpressions;

namespace IdkS.Telemetry.Files.Binary;

/// <summary>The libraries meet a damaged file with whatever exception their code runs into. This makes it one message.</summary>
internal static partial class Damage
{
    public static T Guard<T>(string format, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not BadFileException)
        {
            var cause = Texts.Printable(Texts.Cut(Cause.Match(error.GetBaseException().Message).Groups["cause"].Value, 200));
            throw new BadFileException($"The {format} file is damaged, cut off, or of a kind that cannot be read: {cause}", error);
        }
    }

    public static IEnumerable<T> Guard<T>(string format, IEnumerable<T> items) =>
        BadFileException.GuardEach(items, advance => Guard(format, advance));

    /// <summary>The first line, without the C++ type that Arrow puts around it.</summary>
    [GeneratedRegex(@"^(\w+ \(message: ')?(IOError: |Invalid: )?(?<cause>.*?)('\))?\r?$", RegexOptions.Multiline)]
    private static partial Regex Cause { get; }
}
