using Azure.Core.Amqp;

namespace IdkS.Tests.Support.Hosting;

/// <summary>An event as a hub holds it.</summary>
internal sealed record HubEvent(byte[] Body, long Sequence, DateTime EnqueuedAt)
{
    public string? PartitionKey { get; init; }

    public Dictionary<string, object?> Properties { get; init; } = [];

    public Dictionary<string, object?> SystemProperties { get; init; } = [];

    /// <summary>The AMQP message that the host passes on, encoded by the library that it uses.</summary>
    public byte[] Encoded
    {
        get => field ?? Encode();
        init;
    }

    private byte[] Encode()
    {
        var message = new AmqpAnnotatedMessage(AmqpMessageBody.FromData([Body]));
        Properties.ToList().ForEach(message.ApplicationProperties.Add);
        SystemProperties.ToList().ForEach(message.MessageAnnotations.Add);
        message.MessageAnnotations["x-opt-sequence-number"] = Sequence;
        message.MessageAnnotations["x-opt-enqueued-time"] = EnqueuedAt;
        return message.ToBytes().ToArray();
    }
}
