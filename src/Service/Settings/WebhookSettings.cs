using System.Buffers.Text;

namespace IdkS.Service.Settings;

/// <summary>Where and how incidents are posted. An address can hold a token, so no message quotes any of these values.</summary>
internal sealed class WebhookSettings
{
    public const string Json = "json", Teams = "teams", Slack = "slack";

    private const string SecretPrefix = "whsec_";

    public string? Url { get; init; }

    /// <summary>One secret, or several with spaces between them while one replaces another. With none, posts are not signed.</summary>
    public string? Secret { get; init; }

    public double MinSeverity { get; init; } = 0.4;

    /// <summary>Unless it is set, the address tells it. Teams takes any body with a 202, and drops one that is not a card.</summary>
    public string Format
    {
        get => string.IsNullOrWhiteSpace(field) ? FormatOf(Parse(Url)?.Host ?? "") : field.Trim().ToLowerInvariant();
        init;
    } = "";

    /// <summary>Where messages link to, if the dashboard is not reached at the app's own address.</summary>
    public string? DashboardUrl { get; init; }

    public bool IsOn => !string.IsNullOrWhiteSpace(Url);

    private IEnumerable<string> EncodedKeys => (Secret ?? "")
        .Split(' ', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
        .Select(secret => secret.StartsWith(SecretPrefix, StringComparison.Ordinal) ? secret[SecretPrefix.Length..] : secret);

    public IEnumerable<byte[]> SigningKeys() => EncodedKeys.Select(Convert.FromBase64String);

    /// <summary>
    /// What is wrong with the address or the secret, if anything. These can come from a vault that fails at any restart, so they stop
    /// only the notices, which wait.
    /// </summary>
    public string? FindFault() =>
        new[] { Url, Secret }.Any(value => value?.TrimStart().StartsWith("@Microsoft.KeyVault", StringComparison.OrdinalIgnoreCase) == true)
            ? "A Key Vault reference in the webhook's settings was not resolved. The app's identity needs the role Key Vault Secrets User."
        : IsOn && Parse(Url) is not ({ Scheme: "https" } or { Scheme: "http", IsLoopback: true })
            ? $"The webhook's {nameof(Url)} must be an https address with no user name or password, or plain http to this machine."
        : !EncodedKeys.All(key => key.Length > 0 && Base64.IsValid(key))
            ? $"The webhook's {nameof(Secret)} must be {SecretPrefix} and then Base64, such as 'openssl rand -base64 32' prints."
        : null;

    public void Validate()
    {
        Require(MinSeverity is >= 0 and <= 1, $"{nameof(MinSeverity)} must be from 0 to 1.");
        Require(Format is Json or Teams or Slack, $"{nameof(Format)} must be {Json}, {Teams} or {Slack}.");
        Require(
            string.IsNullOrWhiteSpace(DashboardUrl) || Parse(DashboardUrl) is { Scheme: "https" or "http", Query: "", Fragment: "" },
            $"{nameof(DashboardUrl)} must be a web address with no ? or #, since every reader of a message would see a key in it.");
    }

    // Teams once used logic.azure.com too, but so does every Logic App that expects JSON.
    private static string FormatOf(string host) =>
        host is "hooks.slack.com" or "hooks.slack-gov.com" ? Slack
        : host.EndsWith(".api.powerplatform.com", StringComparison.Ordinal) ? Teams
        : host.EndsWith(".webhook.office.com", StringComparison.Ordinal) ? Teams
        : Json;

    private static Uri? Parse(string? address) => Uri.TryCreate(address, UriKind.Absolute, out var uri) && uri.UserInfo is "" ? uri : null;

    private static void Require(bool holds, string rule)
    {
        if (!holds)
        {
            throw new ArgumentException(rule);
        }
    }
}
