using System.Text.Json.Serialization;

namespace IdkS.Telemetry;

/// <summary>What a word seems to be, judged on its own: absent, like <c>high</c>, like <c>boiler</c>, or like <c>humidity</c>.</summary>
internal enum WordKind
{
    None,
    Status,
    Doubtful,
    Sure,
}

/// <summary>The text beside a lone value. It may name a signal, or be the device's title or status. It is a stored format.</summary>
/// <param name="Name">The feature, if the word names it.</param>
internal sealed record Word(string Name, WordKind Kind)
{
    private readonly string _text = Name;

    [JsonIgnore]
    public string Field { get; init; } = "";

    /// <summary>The feature, if the word names nothing.</summary>
    [JsonIgnore]
    public string Plain { get; init; } = "";

    public Word Within(string component) => this with { Name = $"{component}.{Name}", Plain = $"{component}.{Plain}" };

    /// <summary>Gives the value another name. Numbers about it, such as <c>min</c>, follow.</summary>
    public Reading Rename(Reading reading, string name)
    {
        var step = name == Plain ? "." : $".{name[Math.Min(name.Length, Name.Length - _text.Length)..]}.";
        string NewName(string old) => old == Name ? name : $".{old}".Replace($".{_text}.", step, StringComparison.Ordinal)[1..];
        var names = Array.ConvertAll(reading.Names, NewName);
        return names.Distinct().Count() == names.Length ? reading with { Names = names } : reading;
    }
}
