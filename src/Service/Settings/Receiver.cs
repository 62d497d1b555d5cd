namespace IdkS.Service.Settings;

/// <summary>A webhook, by the name that rules know it by.</summary>
/// <param name="Name">Null for the main one.</param>
internal sealed record Receiver(string? Name, WebhookSettings Settings)
{
    /// <summary>
    /// Stands for it in storage; empty for the main one. The names of settings ignore case, and a shell allows no hyphen in them.
    /// </summary>
    public string Key { get; } = KeyOf(Name);

    public static string KeyOf(string? name) =>
        name is null ? "" : $"-{Uri.EscapeDataString(name.ToLowerInvariant().Replace('_', '-')).Replace('%', '_')}";
}
