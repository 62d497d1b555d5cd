using Azure.Messaging.EventHubs;
using Azure.Messaging.EventHubs.Consumer;
using IdkS.Service.Ingestion;
using IdkS.Service.Settings;
using IdkS.Service.Timers;
using Microsoft.Azure.Functions.Worker;
using Microsoft.Extensions.Configuration;
using static IdkS.Service.Streams.Silences.PartitionReport;

namespace IdkS.Functions.Monitoring;

/// <summary>Asks the hub for each partition's last event, which shows stalled partitions and silent streams.</summary>
/// <remarks>A timer has instances of its own, so it outlasts ingestion.</remarks>
internal sealed class PartitionCheckFunction(PartitionWatch watch, SilenceWatch silence, ChoreRunner runner, IConfiguration configuration)
{
    private const string EveryTwoMinutes = "30 */2 * * * *";

    [Function("PartitionCheck")]
    public Task RunAsync([TimerTrigger(EveryTwoMinutes, UseMonitor = false)] TimerInfo timer, CancellationToken cancellation) =>
        runner.RunAsync(Chore.PartitionCheck, CheckAsync, cancellation);

    private async Task<string?> CheckAsync(string? cursor, CancellationToken cancellation)
    {
        await using var hub = Connect();
        var ids = await hub.GetPartitionIdsAsync(cancellation);
        var partitions = await Task.WhenAll(ids.Select(id => hub.GetPartitionPropertiesAsync(id, cancellation)));
        var report = await watch.CheckAsync([.. partitions.Select(partition => (partition.Id, LastIn(partition)))], cancellation);
        return await silence.CheckAsync(pulse => report.ProgressOf(pulse.Partition), cursor, cancellation);
    }

    private static Mark? LastIn(PartitionProperties partition) =>
        partition.IsEmpty ? null : new(partition.LastEnqueuedSequenceNumber, partition.LastEnqueuedTime.UtcDateTime);

    /// <summary>Reads the trigger's own settings, as the host does: a hub named in the connection string wins.</summary>
    private EventHubConsumerClient Connect()
    {
        var connection = configuration.GetSection("EventHubConnection");
        var (name, group) = (configuration["EventHubName"], configuration["EventHubConsumerGroup"]);
        return string.IsNullOrWhiteSpace(connection.Value)
            ? new(group, connection["fullyQualifiedNamespace"], name, AppIdentity.Read(connection).NewCredential())
            : new(group, connection.Value, EventHubsConnectionStringProperties.Parse(connection.Value).EventHubName ?? name);
    }
}
