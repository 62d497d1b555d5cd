using Azure.Core;
using Azure.Identity;
using Microsoft.Extensions.Configuration;

namespace IdkS.Service.Settings;

/// <summary>Who a connection signs in as, in the settings that the Functions host reads for the same purpose.</summary>
internal sealed record AppIdentity(bool Managed, string? ClientId)
{
    public static AppIdentity Read(IConfigurationSection connection) =>
        new("managedidentity".Equals(connection["credential"], StringComparison.OrdinalIgnoreCase), connection["clientId"]);

    public TokenCredential NewCredential() => Managed
        ? new ManagedIdentityCredential(
            string.IsNullOrEmpty(ClientId) ? ManagedIdentityId.SystemAssigned : ManagedIdentityId.FromUserAssignedClientId(ClientId))
        : new DefaultAzureCredential(new DefaultAzureCredentialOptions { ManagedIdentityClientId = ClientId });
}
