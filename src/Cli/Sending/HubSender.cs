using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Text;
using Azure.Identity;
using Azure.Messaging.EventHubs;
using Azure.Messaging.EventHubs.Producer;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.State;
using IdkS.Telemetry;

namespace IdkS.Cli.Sending;

/// <summary>Sends to Event Hubs with the stream as partition key, so that each stream stays in order on one partition.</summary>
internal sealed class HubSender(HubAddress address) : ISender
{
    private const int LongestKey = 128;
    private const int StreamsAtOnce = 16;

    private readonly EventHubProducerClient _producer = address.ConnectionString is { } connection
        ? new(connection, address.Hub)
        : new(address.Host, address.Hub, new DefaultAzureCredential());

    private long _sent;

    public string Destination { get; } = address.ToString();

    /// <inheritdoc cref="HttpSender.History"/>
    public string? History { get; init; }

    public long Sent => Interlocked.Read(ref _sent);

    public Task SendAsync(IEnumerable<Reading> readings, CancellationToken cancellation) => ExplainFailureAsync(Parallel.ForEachAsync(
        readings.GroupBy(reading => reading.Stream),
        new ParallelOptions { MaxDegreeOfParallelism = StreamsAtOnce, CancellationToken = cancellation },
        SendStreamAsync));

    /// <summary>Sends a <see cref="Probe"/> to each partition, and returns their ids.</summary>
    public async Task<string[]> ProbeAsync(string id, CancellationToken cancellation)
    {
        var listing = _producer.GetPartitionIdsAsync(cancellation);
        await ExplainFailureAsync(listing);
        foreach (var partition in await listing)
        {
            var probe = new EventData(ReadOnlyMemory<byte>.Empty) { Properties = { [Probe.Property] = id } };
            await ExplainFailureAsync(_producer.SendAsync([probe], new SendEventOptions { PartitionId = partition }, cancellation));
        }

        return await listing;
    }

    public ValueTask DisposeAsync() => _producer.DisposeAsync();

    // The body names the stream, so the key only has to be the same each time.
    private static string KeyOf(string stream) =>
        stream.Length <= LongestKey ? stream : Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(stream)));

    private static string? AdviceFor(Exception error) => error switch
    {
        AuthenticationFailedException => "Sign in with 'azd auth login' or 'az login'.",
        UnauthorizedAccessException =>
            "Sending needs the role Azure Event Hubs Data Sender, which takes some minutes to apply, or a key with Send.",
        EventHubsException { Reason: EventHubsException.FailureReason.ServiceBusy } => "Lower --rate, or add throughput units.",
        EventHubsException or SocketException or IOException or TimeoutException or AuthenticationException =>
            "Check the hub's name, and that AMQP (port 5671) can get out.",
        _ => null,
    };

    private async Task ExplainFailureAsync(Task sending)
    {
        try
        {
            await sending;
        }
        catch (Exception error) when (AdviceFor(error) is { } advice)
        {
            var cause = Texts.Printable(error.Message.Split('\n')[0]).TrimEnd(' ', '.');
            throw new CommandException($"Cannot send to {Destination}: {cause}. {advice}", error);
        }
    }

    private EventData EventOf(Reading reading)
    {
        var sent = new EventData(EventBody.From(reading)) { ContentType = "application/json" };
        if (History is not null)
        {
            sent.Properties[Lesson.Property] = History;
        }

        return sent;
    }

    private async ValueTask SendStreamAsync(IGrouping<string, Reading> stream, CancellationToken cancellation)
    {
        var options = new CreateBatchOptions { PartitionKey = KeyOf(stream.Key) };
        var waiting = new Queue<EventData>(stream.Select(EventOf));
        while (waiting.Count > 0)
        {
            using var batch = await _producer.CreateBatchAsync(options, cancellation);
            while (waiting.TryPeek(out var next) && batch.TryAdd(next))
            {
                waiting.Dequeue();
            }

            if (batch.Count == 0)
            {
                var (size, most) = (waiting.Peek().Body.Length, batch.MaximumSizeInBytes);
                throw new CommandException($"An event of {size} bytes is too large for {Destination}, which takes {most}.");
            }

            await _producer.SendAsync(batch, cancellation);
            Interlocked.Add(ref _sent, batch.Count);
        }
    }
}
