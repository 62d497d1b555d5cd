using System.Globalization;
using System.Text.RegularExpressions;
using IdkS.Functions.Tests.Deployment;
using IdkS.Tests.Support;
using IdkS.Tests.Support.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;

namespace IdkS.Functions.Tests.Monitoring;

public sealed partial class ApplicationInsightsExportTests(ExportedTelemetry exported) : IClassFixture<ExportedTelemetry>
{
    [Fact]
    public void Each_episode_arrives_once_though_the_host_sampled_no_invocation()
    {
        var episodes = exported.Events("EpisodeStarted").ToList();

        Assert.Equal(
            Enumerable.Range(1, 20).Select(pump => $"pump-{pump}").Order(),
            episodes.Select(episode => (string?)episode["Stream"]).Order());
        Assert.All(episodes, episode => Assert.InRange(double.Parse((string)episode["Severity"]!, CultureInfo.InvariantCulture), 0.5, 1));
        Assert.All(exported.Items, item => Assert.Equal(100, (double?)item["sampleRate"] ?? 100));
    }

    [Fact]
    public void The_host_keeps_its_own_logs_of_functions_and_drops_those_that_it_relays()
    {
        var levels = new ConfigurationBuilder().AddJsonFile(Repository.PathOf("src/Functions/host.json")).Build().GetSection("logging");
        using var host = LoggerFactory.Create(logging => logging.AddConfiguration(levels).AddConsole());

        Assert.Null(exported.Capabilities["WorkerOpenTelemetryEnabled"]);
        Assert.True(host.CreateLogger("Function.Ingest").IsEnabled(LogLevel.Error));
        Assert.False(host.CreateLogger("Function.Ingest.User").IsEnabled(LogLevel.Error));
    }

    [Fact]
    public void Only_the_services_own_logs_are_paid_for() =>
        Assert.All(exported.Traces, trace => Assert.StartsWith("IdkS.", (string?)trace["properties"]!["CategoryName"]));

    [Fact]
    public void The_webhooks_address_and_secret_are_not_exported() => Assert.All(
        exported.Items, item => Assert.DoesNotMatch($"{WebhookReceiver.Token}|{WebhookReceiver.Secret[^20..]}", $"{item}"));

    [Theory]
    [InlineData("idks.readings", 7000)]
    [InlineData("idks.duplicates", 20)]
    [InlineData("idks.rejects", 1)]
    [InlineData("idks.anomalies", 20)]
    [InlineData("idks.episodes", 20)]
    public void A_counter_sums_to_what_happened(string name, double total) =>
        Assert.Equal(total, exported.Metrics.Where(metric => (string?)metric["name"] == name).Sum(metric => (double)metric["value"]!));

    [Theory]
    [InlineData("anomaly")]
    [InlineData("rejects")]
    [InlineData("stalled")]
    [InlineData("unwatched")]
    [InlineData("undelivered")]
    public async Task A_log_alert_reads_a_table_an_event_and_properties_that_arrive(string alert)
    {
        var query = (await Template.Sample).QueryOf(alert);
        var names = Quoted().Matches(query).Select(match => match.Groups[1].Value).ToList();
        var arrived = names.SelectMany(exported.Events).ToList();

        Assert.Matches("(?m)^AppTraces$", query);
        Assert.NotEmpty(arrived);
        Assert.All(names, name => Assert.NotNull(typeof(Service.Monitoring.LogEvents).GetMethod(name)));
        Assert.All(Property().Matches(query), property =>
            Assert.All(arrived, properties => Assert.NotNull(properties[property.Groups[1].Value])));
    }

    [Theory]
    [InlineData("lagging")]
    [InlineData("stopped")]
    public async Task A_metric_alert_reads_a_metric_that_arrives_with_its_count_and_maximum_in_seconds(string alert)
    {
        var name = MetricName().Match((await Template.Sample).QueryOf(alert)).Groups[1].Value;
        var rows = exported.Metrics.Where(metric => (string?)metric["name"] == name).ToList();

        Assert.Equal(23, rows.Sum(row => (int)row["count"]!));
        Assert.InRange(
            rows.Max(row => (double)row["max"]!),
            TimeSpan.FromHours(23).TotalSeconds,
            (DateTime.UtcNow - PumpEvents.Start).TotalSeconds);
    }

    [Fact]
    public async Task No_alert_is_left_unchecked() => Assert.Equal(
        ["anomaly", "rejects", "lagging", "stopped", "stalled", "unwatched", "undelivered"], (await Template.Sample).Alerts.Keys);

    [GeneratedRegex("\"(\\w+)\"")]
    private static partial Regex Quoted();

    [GeneratedRegex(@"Properties\.(\w+)")]
    private static partial Regex Property();

    [GeneratedRegex("""AppMetrics[^"]*\| where Name == "([\w.]+)" """, RegexOptions.Singleline)]
    private static partial Regex MetricName();
}
