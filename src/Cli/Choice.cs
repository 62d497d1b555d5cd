using System.CommandLine;
using System.Text.Json;

namespace IdkS.Cli;

/// <summary>An option that takes one of an enum's names, spelt like <c>day-first</c>. The built-in kind takes any number too.</summary>
internal static class Choice
{
    public static Option<T?> Of<T>(string name, string description)
        where T : struct, Enum
    {
        var choices = Enum.GetValues<T>().ToDictionary(value => Spell(value), StringComparer.OrdinalIgnoreCase);
        return new(name)
        {
            Description = description,
            HelpName = string.Join('|', choices.Keys),
            CustomParser = given =>
            {
                if (choices.TryGetValue(given.Tokens[0].Value, out var choice))
                {
                    return choice;
                }

                given.AddError($"{name} is '{given.Tokens[0].Value}'; it must be one of {string.Join(", ", choices.Keys)}.");
                return null;
            },
        };
    }

    public static string Spell(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());
}
