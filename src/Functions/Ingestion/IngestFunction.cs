using Azure.Messaging.EventHubs;
using IdkS.Service.Ingestion;
using Microsoft.Azure.Functions.Worker;
using Microsoft.Azure.Functions.Worker.Converters;

namespace IdkS.Functions.Ingestion;

internal sealed class IngestFunction(Ingestor ingestor)
{
    /// <remarks>
    /// The host checkpoints a batch that threw, unless it retries it, so the retries are unlimited. For the same reason the
    /// function takes no cancellation token: a batch that runs to its end is safe whatever the host does next.
    /// Only for <see cref="EventData"/> does the host pass messages on unread. For bytes or text it reads each body, and throws at some.
    /// </remarks>
    [Function("Ingest")]
    [ExponentialBackoffRetry(-1, "00:00:01", "00:01:00")]
    public Task RunAsync(
        [EventHubTrigger("%EventHubName%", Connection = "EventHubConnection", ConsumerGroup = "%EventHubConsumerGroup%", IsBatched = true)]
        [InputConverter(typeof(AmqpEvents))]
        EventData[] events,
        FunctionContext context) =>
        ingestor.IngestAsync(TriggerBatch.Read(events, context.BindingContext.BindingData), fromHub: true, CancellationToken.None);
}
