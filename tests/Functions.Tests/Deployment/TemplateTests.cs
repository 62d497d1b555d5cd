using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml;
using IdkS.Tests.Support;
using IdkS.Tests.Support.Hosting;

namespace IdkS.Functions.Tests.Deployment;

public sealed class TemplateTests
{
    private const string OwnHub =
        "/subscriptions/11111111-1111-1111-1111-111111111111/resourceGroups/plant"
        + "/providers/Microsoft.EventHub/namespaces/own/eventhubs/readings";

    private static readonly Dictionary<string, string> Roles = new()
    {
        ["b7e6dc6d-f1e8-4753-8033-0f276bb0955b"] = "Storage Blob Data Owner",
        ["0a9a7e1f-b9d0-4cc4-a60d-0319b160aaa3"] = "Storage Table Data Contributor",
        ["3913510d-42f4-4e42-8a64-420c390055eb"] = "Monitoring Metrics Publisher",
        ["a638d3c7-ab3a-418d-83e6-5f17a39d4fde"] = "Event Hubs Data Receiver",
        ["2b629674-e913-4c01-ae53-ef4638d8f975"] = "Event Hubs Data Sender",
    };

    private static readonly string[] LeastRoles =
    [
        "identity: Storage Blob Data Owner on storageAccounts",
        "identity: Storage Table Data Contributor on storageAccounts",
        "identity: Monitoring Metrics Publisher on components",
        "identity: Event Hubs Data Receiver on eventhubs",
    ];

    private static readonly Task<Template> WithEveryOption = Template.EvaluateAsync($$"""
        using 'main.bicep'
        param environmentName = 'test'
        param location = 'westeurope'
        param alertEmail = ''
        param alertWebhook = 'https://example.com/hook'
        param settings = { IdkS__Webhook__Url: 'https://example.com/notices' }
        param webhookFormat = 'teams'
        param alertSeverityPercent = 80
        param existingHubId = '{{OwnHub}}'
        param iotHubSku = 'S1'
        param senderPrincipalId = 'deployer'
        """);

    [Fact]
    public async Task One_identity_has_the_least_roles_each_on_one_resource()
    {
        var template = await Template.Sample;

        Assert.Single(template.OfType("Microsoft.ManagedIdentity/userAssignedIdentities"));
        Assert.Equal(LeastRoles, RolesIn(template));
    }

    [Fact]
    public async Task Only_an_iot_hub_or_a_named_sender_adds_the_sender_role() => Assert.Equal(
        [.. LeastRoles, "identity: Event Hubs Data Sender on eventhubs", "deployer: Event Hubs Data Sender on eventhubs"],
        RolesIn(await WithEveryOption));

    [Theory]
    [InlineData("Microsoft.Storage/storageAccounts", "allowSharedKeyAccess", "false")]
    [InlineData("Microsoft.Storage/storageAccounts", "allowBlobPublicAccess", "false")]
    [InlineData("Microsoft.Storage/storageAccounts", "supportsHttpsTrafficOnly", "true")]
    [InlineData("Microsoft.Storage/storageAccounts", "minimumTlsVersion", "TLS1_2")]
    [InlineData("Microsoft.Storage/storageAccounts", "encryption.services.table.keyType", "Service")]
    [InlineData("Microsoft.EventHub/namespaces", "disableLocalAuth", "true")]
    [InlineData("Microsoft.EventHub/namespaces", "minimumTlsVersion", "1.2")]
    [InlineData("Microsoft.Insights/components", "DisableLocalAuth", "true")]
    [InlineData("Microsoft.Insights/components", "SamplingPercentage", "100")]
    [InlineData("Microsoft.OperationalInsights/workspaces", "features.disableLocalAuth", "true")]
    [InlineData("Microsoft.Web/sites", "httpsOnly", "true")]
    [InlineData("Microsoft.Web/sites", "siteConfig.minTlsVersion", "1.2")]
    public async Task Each_resource_is_locked_down(string type, string path, string value) =>
        Assert.Equal(value, path.Split('.').Aggregate((await Template.Sample).PropertiesOf(type), (node, name) => node[name]!).ToString());

    [Fact]
    public void No_module_reads_a_key() => Assert.All(
        Directory.GetFiles(Repository.PathOf("infra/bicep"), "*.bicep", SearchOption.AllDirectories),
        file => Assert.DoesNotMatch(@"(?i)\blist\w*\(|AccountKey|SharedAccess", File.ReadAllText(file)));

    [Fact]
    public async Task The_app_runs_on_flex_consumption_with_the_framework_that_it_is_built_for()
    {
        var template = await Template.Sample;
        var runtime = template.PropertiesOf("Microsoft.Web/sites")["functionAppConfig"]!["runtime"]!;

        Assert.Equal("FC1", (string?)Assert.Single(template.OfType("Microsoft.Web/serverfarms"))["sku"]!["name"]);
        Assert.Equal(("dotnet-isolated", Path.GetFileName(FunctionApp.Folder)), ((string?)runtime["name"], $"net{runtime["version"]}"));
    }

    [Fact]
    public async Task A_hub_of_ones_own_gains_a_consumer_group_and_is_not_redefined()
    {
        var added = (await WithEveryOption).Resources
            .Where(resource => ((string)resource["type"]!).StartsWith("Microsoft.EventHub/", StringComparison.Ordinal));

        Assert.StartsWith($"{OwnHub}/consumergroups/idks-", (string?)Assert.Single(added)["id"]);
    }

    [Fact]
    public async Task The_iot_hub_is_optional_and_routes_device_messages_into_the_hub_as_the_identity()
    {
        var iotHub = (await WithEveryOption).PropertiesOf("Microsoft.Devices/IotHubs");
        var (endpoint, route) = (iotHub["routing"]!["endpoints"]!["eventHubs"]![0]!, iotHub["routing"]!["routes"]![0]!);

        Assert.Empty((await Template.Sample).OfType("Microsoft.Devices/IotHubs"));
        Assert.Equal((true, "1.2"), ((bool)iotHub["disableLocalAuth"]!, (string?)iotHub["minTlsVersion"]));
        Assert.Equal(("DeviceMessages", (string?)endpoint["name"]), ((string?)route["source"], (string?)route["endpointNames"]![0]));
        Assert.Equal("identityBased", (string?)endpoint["authenticationType"]);
        Assert.Equal((await WithEveryOption).AppSettings["EventHubName"], (string?)endpoint["entityPath"]);
    }

    [Fact]
    public async Task Every_alert_goes_to_the_address_or_the_webhook_that_was_given()
    {
        var (byEmail, byWebhook) = (await Template.Sample, await WithEveryOption);
        var group = (string?)Assert.Single(byEmail.OfType("Microsoft.Insights/actionGroups"))["id"];

        Assert.Equal("on-call@example.com", (string?)Receivers(byEmail)["emailReceivers"]![0]!["emailAddress"]);
        Assert.Empty(Receivers(byWebhook)["emailReceivers"]!.AsArray());

        // A webhook's address can hold a token, so the parameter is secure, and stays an expression here.
        Assert.Contains("parameters('alertWebhook')", (string?)Receivers(byWebhook)["webhookReceivers"]);
        Assert.All(byEmail.Alerts.Values, alert => Assert.Equal(group, (string?)alert["actions"]!["actionGroups"]![0]));
        Assert.StartsWith("let threshold = 80 / 100.0;", byWebhook.QueryOf("anomaly"));

        static JsonNode Receivers(Template template) => template.PropertiesOf("Microsoft.Insights/actionGroups");
    }

    [Fact]
    public async Task Without_a_webhook_its_alert_is_off_incidents_are_still_gathered_and_an_older_app_meets_no_unknown_setting()
    {
        var template = await Template.Sample;

        Assert.Contains(FunctionApp.Functions, function => (string?)function["name"] == "Notices");
        Assert.DoesNotContain("AzureWebJobs.Notices.Disabled", template.AppSettings.Keys);
        Assert.False((bool)template.Alerts["undelivered"]["enabled"]!);
        Assert.DoesNotContain(template.AppSettings.Keys, name => name.Contains("Webhook"));
    }

    [Fact]
    public async Task A_webhook_has_its_timer_its_alert_and_the_alerts_severity()
    {
        // Its address is among the settings, since whatever depends on a secure parameter stays an expression here.
        var template = await WithEveryOption;
        string Setting(string name) => template.AppSettings[$"IdkS__Webhook__{name}"];

        Assert.DoesNotContain("AzureWebJobs.Notices.Disabled", template.AppSettings.Keys);
        Assert.True((bool)template.Alerts["undelivered"]["enabled"]!);
        Assert.Equal(("https://example.com/notices", "teams", "0.80"), (Setting("Url"), Setting("Format"), Setting("MinSeverity")));
        Assert.Equal("[parameters('webhookSecret')]", Setting("Secret"));
    }

    [Fact]
    public async Task All_alerts_together_stay_under_the_cap_of_100_emails_an_hour()
    {
        var template = await Template.Sample;

        // Each evaluation sends at most one e-mail for each series: the streams that it names, and one for all the others.
        var emails = template.Alerts.Sum(alert =>
        {
            var evaluations = 1 + (TimeSpan.FromHours(1) / XmlConvert.ToTimeSpan((string)alert.Value["evaluationFrequency"]!));
            var isSplit = alert.Value["criteria"]!["allOf"]![0]!["dimensions"]!.AsArray().Count > 0;
            var named = Regex.Match(template.QueryOf(alert.Key), @"row_number\(\) <= (\d+)").Groups[1].Value;
            return evaluations * (!isSplit ? 1 : int.TryParse(named, out var streams) ? streams + 1 : double.PositiveInfinity);
        });

        Assert.InRange(emails, 1, 99);
    }

    [Fact]
    public async Task No_alert_looks_further_back_than_its_window_and_every_timer_has_one()
    {
        var template = await Template.Sample;

        Assert.All(template.Alerts.Values, alert => Assert.Equal((string?)alert["windowSize"], (string?)alert["overrideQueryTimeRange"]));
        Assert.All(template.Alerts.Keys, alert => Assert.DoesNotContain("TimeGenerated < ago", template.QueryOf(alert)));

        // The function Notices starts with the chore Fleet.
        Assert.All(
            FunctionApp.Functions.Where(function => $"{function["bindings"]}".Contains("timerTrigger")),
            timer => Assert.Contains($"'{timer["name"]}',".Replace("Notices", "Fleet"), template.QueryOf("unwatched")));
    }

    [Fact]
    public async Task Key_vault_references_are_resolved_as_the_apps_identity()
    {
        var app = Assert.Single((await Template.Sample).OfType("Microsoft.Web/sites"));

        var identity = ((string)app["properties"]!["keyVaultReferenceIdentity"]!).Trim('[', ']');
        Assert.Contains(identity, Assert.Single(app["identity"]!["userAssignedIdentities"]!.AsObject()).Key);
    }

    private static IEnumerable<string> RolesIn(Template template) =>
        template.OfType("Microsoft.Authorization/roleAssignments").Select(Describe);

    private static string Describe(JsonNode assignment)
    {
        // The id is the scope and then the assignment's own type, or an expression that holds the two in that order.
        var (id, properties) = ((string)assignment["id"]!, assignment["properties"]!);
        var scope = id.Split("Microsoft.Authorization")[0].Replace("/providers/", "/").TrimEnd('/').Split('/')[^2];
        var principal = (string)properties["principalId"]!;
        var who = principal.Contains("outputs.principalId", StringComparison.Ordinal) ? "identity" : principal;
        return $"{who}: {Roles[((string)properties["roleDefinitionId"]!).Split('/')[^1]]} on {scope}";
    }
}
