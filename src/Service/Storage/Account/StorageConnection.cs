using Azure.Core;
using Azure.Data.Tables;
using Azure.Storage.Blobs;
using IdkS.Service.Settings;
using Microsoft.Extensions.Configuration;

namespace IdkS.Service.Storage.Account;

/// <summary>A storage account, in either of the forms in which the Functions host takes one.</summary>
internal abstract record StorageConnection
{
    public static StorageConnection Read(IConfiguration configuration, string name)
    {
        var section = configuration.GetSection(name);
        return string.IsNullOrWhiteSpace(section.Value)
            ? new ByIdentity(ServiceUri(section, "blob"), ServiceUri(section, "table"), AppIdentity.Read(section))
            : new BySecret(name, section.Value);
    }

    public abstract StorageAccount Open();

    private static Uri ServiceUri(IConfigurationSection section, string service)
    {
        var key = $"{service}ServiceUri";
        var address = section[key]
            ?? (section["accountName"] is { } account ? $"https://{account}.{service}.core.windows.net" : null)
            ?? throw new SettingsException(
                $"Storage is not set up: set {section.Path} to a connection string, or set {section.Path}__{key} to use an identity.");
        return Uri.TryCreate(address, UriKind.Absolute, out var uri) && uri.Scheme == Uri.UriSchemeHttps
            ? uri
            : throw new SettingsException($"{section.Path}__{key} must be an https address.");
    }

    /// <summary>The host retries a failed batch for ever, so a client gives up soon and lets the failure be seen.</summary>
    private static T Impatient<T>(T options)
        where T : ClientOptions
    {
        options.Retry.MaxRetries = 3;
        options.Retry.Delay = TimeSpan.FromMilliseconds(200);
        options.Retry.NetworkTimeout = TimeSpan.FromSeconds(35);
        return options;
    }

    internal sealed record BySecret(string Setting, string ConnectionString) : StorageConnection
    {
        public override StorageAccount Open()
        {
            try
            {
                return new(
                    new(ConnectionString, Impatient(new BlobClientOptions())),
                    new(ConnectionString, Impatient(new TableClientOptions())));
            }
            catch (Exception error) when (error is FormatException or ArgumentException or InvalidOperationException)
            {
                // The cause is left out: its message can quote the key.
                throw new SettingsException($"{Setting} is not a connection string for both Blob and Table storage.");
            }
        }
    }

    internal sealed record ByIdentity(Uri Blobs, Uri Tables, AppIdentity Identity) : StorageConnection
    {
        public override StorageAccount Open()
        {
            var credential = Identity.NewCredential();
            return new(
                new(Blobs, credential, Impatient(new BlobClientOptions())),
                new(Tables, credential, Impatient(new TableClientOptions())));
        }
    }
}
