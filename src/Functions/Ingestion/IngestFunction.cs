using IdkS.Service.Ingestion;
using Microsoft.Azure.Functions.Worker;

namespace IdkS.Functions.Ingestion;

internal sealed class IngestFunction(Ingestor ingestor)
{
    /// <remarks>
    /// The host checkpoints a batch that threw, unless it retries it, so the retries are unlimited. For the same reason the
    /// function takes no cancellation token: a batch that runs to its end is safe whatever the host does next.
    /// </remarks>
    [Function("Ingest")]
    [ExponentialBackoffRetry(-1, "00:00:01", "00:01:00")]
    public Task RunAsync(
        [EventHubTrigger("%EventHubName%", Connection = "EventHubConnection", ConsumerGroup = "%EventHubConsumerGroup%", IsBatched = true)]
        byte[][] events,
        FunctionContext context) =>
        ingestor.IngestAsync(TriggerBatch.Read(events, context.BindingContext.BindingData), CancellationToken.None);
}
