namespace IdkS.Cli.Files;

/// <summary>What the user said about a file. All else is worked out from its content.</summary>
internal sealed record FileSettings
{
    public string? Label { get; init; }

    public string? StreamColumn { get; init; }

    public IReadOnlyList<string> Ignore { get; init; } = [];
}
