using System.Net;
using System.Net.Sockets;
using Amqp;
using Amqp.Framing;
using Amqp.Listener;
using Amqp.Sasl;
using Amqp.Types;

namespace IdkS.Tests.Support.Hosting;

/// <summary>As much of an event hub as the real clients need: an AMQP listener that takes events, and describes partitions.</summary>
internal sealed class LoopbackHub : IDisposable
{
    public const string Name = "telemetry";

    private const uint BatchFormat = 0x80013700;

    private readonly ContainerHost _host;
    private readonly List<HubEvent> _events = [];
    private int _batches;

    public LoopbackHub(int batchBytes = 1024 * 1024)
    {
        var port = FreePort();
        ConnectionString = $"Endpoint=sb://127.0.0.1:{port};SharedAccessKeyName=k;SharedAccessKey=not-a-secret;UseDevelopmentEmulator=true";
        _host = new ContainerHost(new Address($"amqp://127.0.0.1:{port}"));
        _host.Listeners[0].SASL.EnableAnonymousMechanism = true;
        _host.Listeners[0].SASL.EnableMechanism("MSSBCBS", SaslProfile.Anonymous);
        _host.RegisterRequestProcessor("$cbs", new AnyTokenAccepted());
        _host.RegisterRequestProcessor("$management", new Management(this));
        _host.RegisterLinkProcessor(new Links(this, batchBytes));
        _host.Open();
    }

    public string ConnectionString { get; }

    /// <summary>The app settings that point a Function app at this hub.</summary>
    public (string Name, string Value)[] Settings =>
        [("EventHubConnection", ConnectionString), ("EventHubName", Name), ("EventHubConsumerGroup", "idks")];

    /// <summary>The partitions that it describes, each with its last event, or null if it is empty.</summary>
    public SortedDictionary<string, HubEvent?> LastEvents { get; } = new() { ["0"] = null };

    public int Batches => _batches;

    public IReadOnlyList<HubEvent> Events
    {
        get
        {
            lock (_events)
            {
                return [.. _events];
            }
        }
    }

    public async Task WaitForAsync(int events)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        while (Events.Count < events)
        {
            await Task.Delay(20, patience.Token);
        }
    }

    public void Dispose() => _host.Close();

    // The library cannot listen on port 0 and say which port it got.
    private static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    // A batch has one encoded message in each of its data sections.
    private static IEnumerable<Message> EventsIn(Message delivery) =>
        delivery.Format != BatchFormat ? [delivery]
        : delivery.BodySection is DataList sections ? Enumerable.Range(0, sections.Count).Select(index => Decode(sections[index]))
        : [Decode((Data)delivery.BodySection)];

    private static Message Decode(Data section) =>
        Message.Decode(new ByteBuffer(section.Binary, 0, section.Binary.Length, section.Binary.Length));

    private void Store(Message delivery)
    {
        var key = (string?)delivery.MessageAnnotations?[new Symbol("x-opt-partition-key")];
        lock (_events)
        {
            _batches++;
            foreach (var message in EventsIn(delivery))
            {
                var properties = message.ApplicationProperties?.Map.ToDictionary(entry => $"{entry.Key}", object? (entry) => entry.Value);
                _events.Add(
                    new((byte[])message.Body, _events.Count, DateTime.UtcNow) { PartitionKey = key, Properties = properties ?? [] });
            }
        }
    }

    private sealed class AnyTokenAccepted : IRequestProcessor
    {
        public int Credit => 100;

        public void Process(RequestContext requestContext) =>
            requestContext.Complete(
                new Message { ApplicationProperties = new() { ["status-code"] = 202, ["status-description"] = "Accepted" } });
    }

    private sealed class Management(LoopbackHub hub) : IRequestProcessor
    {
        public int Credit => 100;

        public void Process(RequestContext requestContext)
        {
            var answer = new Map { ["name"] = Name, ["created_at"] = DateTime.UnixEpoch };
            answer["partition_ids"] = hub.LastEvents.Keys.ToArray();
            if (requestContext.Message.ApplicationProperties["partition"] is string id)
            {
                var last = hub.LastEvents[id];
                answer["partition"] = id;
                answer["is_partition_empty"] = last is null;
                answer["begin_sequence_number"] = 0L;
                answer["last_enqueued_sequence_number"] = last?.Sequence ?? -1;
                answer["last_enqueued_offset"] = "0";
                answer["last_enqueued_time_utc"] = last?.EnqueuedAt ?? DateTime.UnixEpoch;
            }

            requestContext.Complete(new Message(answer) { ApplicationProperties = new() { ["status-code"] = 200 } });
        }
    }

    private sealed class Links(LoopbackHub hub, int batchBytes) : ILinkProcessor, IMessageProcessor
    {
        public int Credit => 100;

        public void Process(AttachContext attachContext)
        {
            if (((Target)attachContext.Attach.Target).Address.Split("/Partitions/")[0].EndsWith(Name, StringComparison.Ordinal))
            {
                attachContext.Attach.MaxMessageSize = (ulong)batchBytes;
                attachContext.Complete(new TargetLinkEndpoint(this, attachContext.Link), Credit);
            }
            else
            {
                attachContext.Complete(new Error(ErrorCode.NotFound) { Description = "No such hub. status-code: 404" });
            }
        }

        public void Process(MessageContext messageContext)
        {
            hub.Store(messageContext.Message);
            messageContext.Complete();
        }
    }
}
