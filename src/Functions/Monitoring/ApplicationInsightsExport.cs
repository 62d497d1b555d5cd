using System.Data.Common;
using Azure.Identity;
using Azure.Monitor.OpenTelemetry.Exporter;
using IdkS.Service.Monitoring;
using Microsoft.Azure.Functions.Worker;
using Microsoft.Azure.Functions.Worker.OpenTelemetry;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace IdkS.Functions.Monitoring;

/// <summary>
/// Sends the service's logs and metrics straight to Application Insights. Logs that the host relays lose the properties
/// that the alerts query.
/// </summary>
internal static class ApplicationInsightsExport
{
    public static void ExportToApplicationInsights(this IHostApplicationBuilder builder)
    {
        // The host already records each request, and ASP.NET Core would add six lines to each.
        builder.Logging.AddFilter("Microsoft", LogLevel.Warning);
        if (builder.Configuration["APPLICATIONINSIGHTS_CONNECTION_STRING"] is not { Length: > 0 } connection)
        {
            return;
        }

        var identity = IdentityFrom(builder.Configuration["APPLICATIONINSIGHTS_AUTHENTICATION_STRING"]);
        var telemetry = builder.Services.AddOpenTelemetry()
            .WithMetrics(metrics => metrics.AddMeter(ServiceSignals.MeterName).AddAzureMonitorMetricExporter(Configure))
            .WithLogging(logs => logs.AddAzureMonitorLogExporter(Configure), options => options.IncludeFormattedMessage = true);

        // A host that hears of this capability drops all its Function.* logs, binding errors too. So host.json drops just our relayed ones.
        telemetry.UseFunctionsWorkerDefaults();
        builder.Services.PostConfigure<WorkerOptions>(options => options.Capabilities.Remove("WorkerOpenTelemetryEnabled"));

        void Configure(AzureMonitorExporterOptions options)
        {
            options.ConnectionString = connection;
            options.Credential = identity;
            options.EnableLiveMetrics = false;

            // By default the exporter drops the logs of a trace that is not sampled, and an alarm would go with them.
            options.EnableTraceBasedLogsSampler = false;
        }
    }

    // The host's own setting, "Authorization=AAD;ClientId=…", which the exporter does not read.
    private static ManagedIdentityCredential? IdentityFrom(string? authentication) =>
        string.IsNullOrEmpty(authentication)
            ? null
            : new ManagedIdentityCredential(
                new DbConnectionStringBuilder { ConnectionString = authentication }.TryGetValue("ClientId", out var clientId)
                    ? ManagedIdentityId.FromUserAssignedClientId((string)clientId)
                    : ManagedIdentityId.SystemAssigned);
}
