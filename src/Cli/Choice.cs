using System.CommandLine;
using System.Text.Json;

namespace IdkS.Cli;

/// <summary>An option that takes one of an enum's names, spelt like <c>day-first</c>. The built-in kind takes any number too.</summary>
internal static class Choice
{
    public static Option<T?> Of<T>(string name, string description)
        where T : struct, Enum => new(name)
        {
            Description = description,
            HelpName = List<T>("|"),
            CustomParser = given =>
            {
                var choice = Find<T>(given.Tokens[0].Value);
                if (choice is null)
                {
                    given.AddError($"{name} is '{given.Tokens[0].Value}'; it must be one of {List<T>(", ")}.");
                }

                return choice;
            },
        };

    public static T? Find<T>(string text)
        where T : struct, Enum =>
        Enum.GetValues<T>().Cast<T?>().FirstOrDefault(value => Spell(value!).Equals(text, StringComparison.OrdinalIgnoreCase));

    public static string List<T>(string separator)
        where T : struct, Enum => string.Join(separator, Enum.GetValues<T>().Select(value => Spell(value)));

    public static string Spell(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());
}
