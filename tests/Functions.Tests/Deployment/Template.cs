using System.Text.Json.Nodes;
using CliWrap.Buffered;
using IdkS.Tests.Support;

namespace IdkS.Functions.Tests.Deployment;

/// <summary>What a deployment would create: the template, compiled and then evaluated offline by the real Bicep.</summary>
internal sealed class Template(JsonNode snapshot)
{
    public static Task<Template> Sample { get; } = EvaluateAsync(File.ReadAllText(Repository.PathOf("infra/bicep/sample.bicepparam")));

    public IEnumerable<JsonNode> Resources => snapshot["predictedResources"]!.AsArray().OfType<JsonNode>();

    /// <summary>A value that only Azure knows is left as the expression that would give it.</summary>
    public Dictionary<string, string> AppSettings =>
        PropertiesOf("Microsoft.Web/sites/config").AsObject().ToDictionary(setting => setting.Key, setting => (string)setting.Value!);

    /// <summary>Each alert rule's properties, by the last word of its name.</summary>
    public Dictionary<string, JsonNode> Alerts =>
        OfType("Microsoft.Insights/scheduledQueryRules")
            .ToDictionary(rule => ((string)rule["name"]!).Split('-')[^1], rule => rule["properties"]!);

    public static async Task<Template> EvaluateAsync(string parameters)
    {
        // Bicep writes the snapshot beside the parameter file.
        using var folder = new TempFolder();
        var main = Path.GetRelativePath(folder.Path, Repository.PathOf("infra/bicep/main.bicep")).Replace('\\', '/');
        await File.WriteAllTextAsync(
            folder.PathOf("test.bicepparam"),
            parameters.Replace("'main.bicep'", $"'{main}'", StringComparison.Ordinal));

        var bicep = await CliWrap.Cli.Wrap((string)AppContext.GetData("BicepPath")!)
            .WithArguments(["snapshot", folder.PathOf("test.bicepparam"), "--subscription-id", $"{Guid.Empty}", "--location", "westeurope"])
            .ExecuteBufferedAsync();

        var snapshot = JsonNode.Parse(await File.ReadAllTextAsync(folder.PathOf("test.snapshot.json")))!;
        Assert.Equal("", bicep.StandardError);
        Assert.Empty(snapshot["diagnostics"]!.AsArray());
        return new Template(snapshot);
    }

    public string QueryOf(string alert) => (string)Alerts[alert]["criteria"]!["allOf"]![0]!["query"]!;

    public IEnumerable<JsonNode> OfType(string type) => Resources.Where(resource => (string?)resource["type"] == type);

    public JsonNode PropertiesOf(string type) => Assert.Single(OfType(type))["properties"]!;
}
