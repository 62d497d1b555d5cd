using System.Globalization;
using System.Text;

namespace IdkS.Telemetry.Files;

/// <summary>Pieces of what is said about a file.</summary>
internal static class Messages
{
    public static string Count(long count, string one, string? many = null) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {(count == 1 ? one : many ?? $"{one}s")}");

    public static string List(IReadOnlyCollection<string> names, int most = 300) =>
        names.Count == 0
            ? "none"
            : Texts.Printable(string.Join(", ", names.Take(most)) + (names.Count > most ? $" and {names.Count - most} more" : ""));

    /// <summary>Accents joined to their letters, so that a name is the same whichever system typed it.</summary>
    public static string Composed(string text, NormalizationForm form = NormalizationForm.FormC) =>
        Ascii.IsValid(text) || text.Contains('\uFFFE') ? text : text.Normalize(form);
}
