using System.Text.RegularExpressions;

namespace IdkS.Service.Settings;

internal sealed partial class StorageSettings
{
    /// <summary>The name of the setting that holds the connection, as in a Functions binding.</summary>
    public string Connection { get; init; } = "AzureWebJobsStorage";

    /// <summary>Names the blob container and starts the name of each table.</summary>
    public string Prefix { get; init; } = "idks";

    public void Validate()
    {
        if (Connection is not { Length: > 0 } || Connection.Contains('=', StringComparison.Ordinal))
        {
            throw new ArgumentException($"{nameof(Connection)} must be the name of another setting, which holds the connection.");
        }

        if (!ContainerAndTableName().IsMatch(Prefix ?? ""))
        {
            throw new ArgumentException(
                $"{nameof(Prefix)} is '{Prefix}'; it must be 3 to 40 lower-case letters or digits, a letter first.");
        }
    }

    [GeneratedRegex(@"\A[a-z][a-z0-9]{2,39}\z")]
    private static partial Regex ContainerAndTableName();
}
