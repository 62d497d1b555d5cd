using Azure.Messaging.EventHubs;

namespace IdkS.Cli.Sending;

/// <summary>What <c>--hub</c> names: a connection string, or a namespace and hub to reach with the user's identity.</summary>
/// <param name="ConnectionString">Null when the identity is to be used.</param>
internal sealed record HubAddress(string Host, string Hub, string? ConnectionString)
{
    public const string Forms = "NAMESPACE.servicebus.windows.net/HUB, or a connection string with an endpoint and a key";

    /// <summary>The hub that the Bicep template and the emulator's configuration make.</summary>
    private const string DefaultHub = "telemetry";

    /// <returns>Null if the text is neither form.</returns>
    public static HubAddress? Parse(string text) =>
        text.Contains('=', StringComparison.Ordinal) ? FromConnectionString(text) : FromName(text);

    public override string ToString() => $"{Host}/{Hub}";

    private static HubAddress? FromConnectionString(string text)
    {
        try
        {
            var parts = EventHubsConnectionStringProperties.Parse(text);
            var hasKey = parts is { SharedAccessKeyName.Length: > 0, SharedAccessKey.Length: > 0 };
            var hasSignature = parts.SharedAccessSignature is { Length: > 0 };
            return parts.Endpoint is not null && hasKey != hasSignature
                ? new(parts.Endpoint.Authority, parts.EventHubName ?? DefaultHub, text)
                : null;
        }
        catch (Exception error) when (error is FormatException or ArgumentException or IndexOutOfRangeException)
        {
            // The last is how the client library meets some stray equals signs.
            return null;
        }
    }

    private static HubAddress? FromName(string text) =>
        Uri.TryCreate(text.Contains("://", StringComparison.Ordinal) ? text : $"sb://{text}", UriKind.Absolute, out var uri)
        && uri is { HostNameType: UriHostNameType.Dns, Segments.Length: <= 2 }
        && uri.Host.Contains('.', StringComparison.Ordinal)
            ? new(uri.Host, uri.AbsolutePath.Trim('/') is { Length: > 0 } hub ? hub : DefaultHub, ConnectionString: null)
            : null;
}
