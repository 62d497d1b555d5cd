using IdkS.Telemetry;
using Microsoft.Extensions.Configuration;

namespace IdkS.Service.Settings;

/// <summary>The configuration section <c>IdkS</c>.</summary>
internal sealed class ServiceSettings
{
    public const string Section = "IdkS";

    public DetectorSettings Detector { get; init; } = new();

    /// <summary>Overrides for some streams. The keys are only labels, because a key cannot hold every stream id.</summary>
    public Dictionary<string, StreamSettings> Streams { get; init; } = [];

    public TelemetrySettings Telemetry { get; init; } = new();

    public StorageSettings Storage { get; init; } = new();

    public WebhookSettings Webhook { get; init; } = new();

    /// <summary>The receivers that rules can name.</summary>
    public Dictionary<string, WebhookSettings> Webhooks { get; init; } = [];

    public int RetentionDays { get; init; } = 90;

    public int CacheMegabytes { get; init; } = 640;

    public int StalledAfterMinutes { get; init; } = 10;

    public static ServiceSettings Read(IConfiguration configuration)
    {
        var settings = Bind(configuration.GetSection(Section));
        SettingsException.Check($"{Section}:{nameof(Telemetry)}", settings.Telemetry.Validate);
        SettingsException.Check($"{Section}:{nameof(Storage)}", settings.Storage.Validate);
        SettingsException.Check($"{Section}:{nameof(Webhook)}", settings.Webhook.Validate);
        foreach (var (name, webhook) in settings.Webhooks)
        {
            SettingsException.Check($"{Section}:{nameof(Webhooks)}:{name}", webhook.Validate);
            if (!webhook.IsOn || settings.Webhooks.Keys.Count(other => Receiver.KeyOf(other) == Receiver.KeyOf(name)) > 1)
            {
                throw new SettingsException($"{Section}:{nameof(Webhooks)}:{name} needs a Url, and a name that no other receiver has.");
            }
        }

        Require(nameof(RetentionDays), settings.RetentionDays, 1, 36_500);
        Require(nameof(CacheMegabytes), settings.CacheMegabytes, 0, 65_536);
        Require(nameof(StalledAfterMinutes), settings.StalledAfterMinutes, 1, int.MaxValue);
        return settings;
    }

    /// <summary>Those that have an address, the main one first.</summary>
    public IEnumerable<Receiver> Receivers() =>
        Webhooks.Select(named => new Receiver(named.Key, named.Value)).Prepend(new(null, Webhook))
            .Where(receiver => receiver.Settings.IsOn);

    /// <param name="name">Null for the main webhook.</param>
    public Receiver? FindReceiver(string? name) => Receivers().FirstOrDefault(receiver => receiver.Key == Receiver.KeyOf(name));

    private static ServiceSettings Bind(IConfigurationSection section)
    {
        // The binder would quote the value, which is probably the address.
        var named = section.GetSection(nameof(Webhooks));
        IConfigurationSection[] webhooks = [section.GetSection(nameof(Webhook)), named, .. named.GetChildren()];
        if (Array.Find(webhooks, webhook => !string.IsNullOrEmpty(webhook.Value)) is { Path: var path })
        {
            var name = path == named.Path ? "__NAME" : "";
            throw new SettingsException($"{path} takes no value. Set {path.Replace(":", "__", StringComparison.Ordinal)}{name}__Url.");
        }

        try
        {
            // A misspelt key would otherwise leave its default in force, unnoticed.
            return section.Get<ServiceSettings>(binder => binder.ErrorOnUnknownConfiguration = true) ?? new();
        }
        catch (InvalidOperationException error)
        {
            while (error.InnerException is InvalidOperationException closer)
            {
                error = closer;
            }

            // The binder's message about unknown keys is meant for programmers, and ends with their names.
            var problem = error.Message.Contains(nameof(BinderOptions.ErrorOnUnknownConfiguration), StringComparison.Ordinal)
                ? $"Unknown or misplaced in section {Section}: {error.Message.Split(": ")[^1]}."
                : error.Message;
            throw new SettingsException($"{problem} docs/settings.md lists every setting.", error);
        }
    }

    private static void Require(string setting, int value, int least, int most)
    {
        if (value < least || value > most)
        {
            throw new SettingsException($"{Section}:{setting} is {value}; it must be from {least} to {most}.");
        }
    }
}
