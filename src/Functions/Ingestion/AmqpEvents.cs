using Azure.Core.Amqp;
using Azure.Messaging.EventHubs;
using Microsoft.Azure.Functions.Worker.Converters;
using Microsoft.Azure.Functions.Worker.Core;

namespace IdkS.Functions.Ingestion;

/// <summary>Turns the host's raw AMQP messages into events whose bodies are bytes, whatever they were.</summary>
/// <remarks>In the extension's own converter, one unreadable message fails its whole batch, and so blocks the partition.</remarks>
internal sealed class AmqpEvents : IInputConverter
{
    public ValueTask<ConversionResult> ConvertAsync(ConverterContext context) => new(
        context.Source is CollectionModelBindingData batch
            ? ConversionResult.Success(Array.ConvertAll(batch.ModelBindingData, message => Read(message.Content)))
            : ConversionResult.Failed(new InvalidOperationException($"The host sent {context.Source?.GetType()}, not AMQP messages.")));

    private static EventData Read(BinaryData encoded)
    {
        try
        {
            var message = AmqpAnnotatedMessage.FromBytes(encoded);
            if (message.Body.TryGetValue(out var value))
            {
                message.Body = AmqpMessageBody.FromData([AmqpValues.AsBody(value)]);
            }
            else if (message.Body.TryGetSequence(out var sections))
            {
                var items = sections!.SelectMany(section => section).ToList();
                message.Body = AmqpMessageBody.FromData([AmqpValues.AsBody(items is [var only] ? only : items)]);
            }

            return new(message);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The decoder will refuse these bytes, so the whole message is kept as a reject.
            return new(encoded);
        }
    }
}
