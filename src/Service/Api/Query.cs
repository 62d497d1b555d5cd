using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using IdkS.Service.Rules;
using Microsoft.AspNetCore.Http;

namespace IdkS.Service.Api;

/// <summary>Reads query parameters. An empty one counts as absent; a bad one becomes a 400 that names it.</summary>
internal static partial class Query
{
    public static string? Text(this IQueryCollection query, string name, int longest)
    {
        var values = query[name];
        return values switch
        {
            [] or [""] => null,
            [{ } value] => value.Length <= longest ? value : throw Bad(name, $"must have at most {longest} characters"),
            _ => throw Bad(name, "must be given only once"),
        };
    }

    public static string Required(this IQueryCollection query, string name, int longest) =>
        query.Text(name, longest) ?? throw Bad(name, "is required");

    public static T? Choice<T>(this IQueryCollection query, string name)
        where T : struct, Enum =>
        query.Text(name, 64) is { } text ? Choices.Parse<T>(text) ?? throw Bad(name, Choices.Expected<T>()) : null;

    /// <summary>A parameter that asks for something by being <c>true</c>.</summary>
    public static bool Flag(this IQueryCollection query, string name) =>
        query.Text(name, 64) is { } text && (text == "true" ? true : text == "false" ? false : throw Bad(name, "must be true or false"));

    public static T? Number<T>(this IQueryCollection query, string name, T least, T most)
        where T : struct, INumber<T>
    {
        if (query.Text(name, 64) is not { } text)
        {
            return null;
        }

        var whole = typeof(T) != typeof(double);
        var style = whole ? NumberStyles.AllowLeadingSign : NumberStyles.Float;
        return T.TryParse(text, style, CultureInfo.InvariantCulture, out var value) && value >= least && value <= most
            ? value
            : throw Bad(name, $"must be a {(whole ? "whole number" : "number")} from {least} to {most}");
    }

    public static DateTime? Time(this IQueryCollection query, string name)
    {
        if (query.Text(name, 64) is not { } text)
        {
            return null;
        }

        // A zone's plus sign arrives as a space unless the caller escaped it.
        text = text.Replace(' ', '+');
        return IsoTime().IsMatch(text)
            && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
                ? time.UtcDateTime
                : throw Bad(name, "must be an ISO 8601 time, such as 2026-01-05T10:00:00Z");
    }

    public static BadHttpRequestException Bad(string name, string rule) => new($"The parameter '{name}' {rule}.");

    [GeneratedRegex(@"^\d{4}-\d\d-\d\d(T\d\d:\d\d[\d:.]*(Z|[+-][\d:]+)?)?$")]
    private static partial Regex IsoTime();
}
