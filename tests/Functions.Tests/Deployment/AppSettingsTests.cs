using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using IdkS.Service.Settings;
using IdkS.Service.Storage.Account;
using IdkS.Tests.Support;
using IdkS.Tests.Support.Hosting;
using Microsoft.Extensions.Configuration;

namespace IdkS.Functions.Tests.Deployment;

public sealed partial class AppSettingsTests
{
    private static readonly JsonNode HubTrigger = FunctionApp.Triggers("eventHubTrigger").Single();

    private static readonly Dictionary<string, string> LocalSample =
        Json("local.settings.sample.json")["Values"]!.AsObject().ToDictionary(setting => setting.Key, setting => (string)setting.Value!);

    [Fact]
    public async Task Every_binding_expression_is_set_in_azure_and_in_the_local_sample()
    {
        var names = FunctionApp.Functions.SelectMany(function => Names(BindingExpression(), function.ToJsonString())).ToHashSet();

        Assert.NotEmpty(names);
        Assert.Superset(names, (await Template.Sample).AppSettings.Keys.ToHashSet());
        Assert.Superset(names, LocalSample.Keys.ToHashSet());
    }

    [Fact]
    public async Task Every_setting_that_the_app_reads_by_name_is_set_in_azure()
    {
        var names = Directory.EnumerateFiles(Repository.PathOf("src/Functions"), "*.cs", SearchOption.AllDirectories)
            .SelectMany(file => Names(ReadByName(), File.ReadAllText(file)))
            .ToHashSet();

        Assert.NotEmpty(names);
        Assert.Superset(names, (await Template.Sample).AppSettings.Keys.ToHashSet());
    }

    [Fact]
    public async Task The_trigger_reaches_the_hub_as_the_identity()
    {
        var (settings, connection) = ((await Template.Sample).AppSettings, (string)HubTrigger["connection"]!);

        Assert.Contains("outputs.host", settings[$"{connection}__fullyQualifiedNamespace"]);
        Assert.Equal("managedidentity", settings[$"{connection}__credential"]);
        Assert.Contains("outputs.clientId", settings[$"{connection}__clientId"]);
        Assert.DoesNotContain(connection, settings.Keys);
    }

    [Fact]
    public async Task The_service_accepts_the_templates_settings_and_reaches_storage_as_the_identity()
    {
        // Each of Azure's values becomes an address that says which output of the template it came from.
        var configuration = Configure((await Template.Sample).AppSettings.ToDictionary(
            setting => setting.Key,
            setting => Names(ModuleOutput(), setting.Value).FirstOrDefault() is { } output ? $"https://{output}.invalid" : setting.Value));

        var storage = StorageConnection.Read(configuration, ServiceSettings.Read(configuration).Storage.Connection);

        Assert.Equal(
            new StorageConnection.ByIdentity(
                new("https://blobEndpoint.invalid"),
                new("https://tableEndpoint.invalid"),
                new(Managed: true, "https://clientId.invalid")),
            storage);
    }

    [Fact]
    public async Task The_local_sample_agrees_with_the_service_the_template_and_the_emulator()
    {
        var configuration = Configure(LocalSample);
        var inAzure = (await Template.Sample).AppSettings.Keys;
        var emulatedHub = Json("infra/emulator/config.json")["UserConfig"]!["NamespaceConfig"]![0]!["Entities"]![0]!;

        Assert.IsType<StorageConnection.BySecret>(
            StorageConnection.Read(configuration, ServiceSettings.Read(configuration).Storage.Connection));
        Assert.Contains("UseDevelopmentEmulator=true", LocalSample[(string)HubTrigger["connection"]!]);
        Assert.Equal((string?)emulatedHub["Name"], Resolve(HubTrigger["eventHubName"]));
        Assert.Equal((string?)emulatedHub["ConsumerGroups"]![0]!["Name"], Resolve(HubTrigger["consumerGroup"]));

        // Flex Consumption refuses this one setting, and takes the runtime from the app's own configuration.
        Assert.Equal(
            ["FUNCTIONS_WORKER_RUNTIME"],
            LocalSample.Keys.Where(name => !inAzure.Any(key => key.StartsWith(name, StringComparison.Ordinal))));

        static string Resolve(JsonNode? expression) => LocalSample[((string)expression!).Trim('%')];
    }

    [Fact]
    public async Task Azd_passes_every_parameter_and_finds_the_app()
    {
        var declared = Names(Parameter(), await File.ReadAllTextAsync(Repository.PathOf("infra/bicep/main.bicep")));
        var service = (string?)Assert.Single((await Template.Sample).OfType("Microsoft.Web/sites"))["tags"]!["azd-service-name"];

        Assert.Equal(declared.Order(), Json("infra/bicep/main.parameters.json")["parameters"]!.AsObject().Select(each => each.Key).Order());
        Assert.Contains("\n  azd: \">= 1.24.1\"\n", await File.ReadAllTextAsync(Repository.PathOf("azure.yaml")));
        Assert.Contains($"\n  {service}:\n    project: src/Functions\n", await File.ReadAllTextAsync(Repository.PathOf("azure.yaml")));
    }

    private static JsonNode Json(string path) => JsonNode.Parse(File.ReadAllText(Repository.PathOf(path)))!;

    private static IEnumerable<string> Names(Regex pattern, string text) => pattern.Matches(text).Select(match => match.Groups[1].Value);

    private static IConfiguration Configure(Dictionary<string, string> settings) => new ConfigurationBuilder()
        .AddInMemoryCollection(settings.ToDictionary(setting => setting.Key.Replace("__", ":"), string? (setting) => setting.Value))
        .Build();

    [GeneratedRegex(@"%(\w+)%")]
    private static partial Regex BindingExpression();

    [GeneratedRegex("""[Cc]onfiguration\["(\w+)"\]""")]
    private static partial Regex ReadByName();

    [GeneratedRegex(@"outputs\.(\w+)")]
    private static partial Regex ModuleOutput();

    [GeneratedRegex(@"^param (\w+)", RegexOptions.Multiline)]
    private static partial Regex Parameter();
}
