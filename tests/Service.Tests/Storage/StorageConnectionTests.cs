using IdkS.Service.Settings;
using IdkS.Service.Storage.Account;
using Microsoft.Extensions.Configuration;

namespace IdkS.Service.Tests.Storage;

/// <summary>The identity form is read but never opened here, so no credential is built.</summary>
public sealed class StorageConnectionTests
{
    [Fact]
    public void The_hosts_identity_form_is_understood()
    {
        var connection = Read(
            "S:blobServiceUri=https://b.example", "S:tableServiceUri=https://t.example", "S:credential=ManagedIdentity", "S:clientId=42");

        Assert.Equal(new StorageConnection.ByIdentity(new("https://b.example"), new("https://t.example"), new(true, "42")), connection);
    }

    [Fact]
    public void An_account_name_stands_for_both_addresses()
    {
        var connection = Assert.IsType<StorageConnection.ByIdentity>(Read("S:accountName=x"));

        Assert.Equal(
            ("x.blob.core.windows.net", "x.table.core.windows.net", false),
            (connection.Blobs.Host, connection.Tables.Host, connection.Identity.Managed));
    }

    [Fact]
    public void A_connection_string_comes_first()
    {
        var account = Read("S=UseDevelopmentStorage=true", "S:accountName=x").Open();

        Assert.Equal((10000, 10002), (account.Blobs.Uri.Port, account.Tables.Uri.Port));
    }

    [Theory]
    [InlineData("Other=1", "set S to a connection string")]
    [InlineData("S:blobServiceUri=https://x.blob.example", "S__tableServiceUri")]
    [InlineData("S:blobServiceUri=http://x.blob.example", "S__blobServiceUri must be an https address")]
    public void An_incomplete_connection_is_refused(string setting, string message) =>
        Assert.Contains(message, Assert.Throws<SettingsException>(() => Read(setting)).Message);

    [Theory]
    [InlineData("hunter2")]
    [InlineData("AccountName=x;AccountKey=hunter2")]
    [InlineData("BlobEndpoint=http://127.0.0.1:1/x;SharedAccessSignature=sig=hunter2")]
    public void A_bad_connection_string_is_refused_without_being_quoted(string text) =>
        Assert.DoesNotContain("hunter2", Assert.Throws<SettingsException>(Read($"S={text}").Open).ToString());

    private static StorageConnection Read(params string[] settings) =>
        StorageConnection.Read(new ConfigurationBuilder().AddCommandLine(settings).Build(), "S");
}
