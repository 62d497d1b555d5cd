using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Shapes;

/// <summary>OPC UA PubSub in JSON (OPC 10000-14): a network message, or a data set message on its own. Each writer is a stream.</summary>
internal sealed class OpcUaPubSub : IOriginalShape
{
    public string[] Markers => ["MessageType", "DataSetWriterId", "DataSetWriterName", "PublisherId", "MetaDataVersion"];

    public bool TryRead(JsonValue value, Origin origin, Decoding decoding)
    {
        var content = value["Messages"] ?? value["Payload"];
        if (value["MessageType"]?.Text?.StartsWith("ua-", StringComparison.Ordinal) != true
            && (content is null || Markers.Skip(1).All(header => value[header] is null)))
        {
            return false;
        }

        var publisher = value["PublisherId"]?.Text is { } id ? Texts.Cut(id, Limits.IdLength) : null;
        if (value["Messages"] is not { } messages)
        {
            ReadDataSet(publisher, value, value["Payload"], origin, decoding);
            return true;
        }

        foreach (var message in messages.Kind == JsonKind.Object ? [messages] : messages.Children)
        {
            // A publisher can leave out the header, and send just the fields.
            var hasHeader = message["Payload"] is not null || Markers.Any(header => message[header] is not null);
            ReadDataSet(publisher, message, hasHeader ? message["Payload"] : message, decoding.ApplySettings(message, origin), decoding);
        }

        return true;
    }

    private static void ReadDataSet(string? publisher, JsonValue message, JsonValue? payload, Origin origin, Decoding decoding)
    {
        // Keep-alives, metadata and alarms measure nothing, and a delta frame may bring only a changed text.
        var type = message["MessageType"]?.Text ?? "ua-keyframe";
        if (payload is null || type != "ua-keyframe")
        {
            decoding.Skip();
        }

        if (payload is null || type is "ua-event" or "ua-condition" || Quality.IsBadStatus(message["Status"]))
        {
            return;
        }

        string?[] id = [message["PublisherId"]?.Text ?? publisher, (message["DataSetWriterId"] ?? message["DataSetWriterName"])?.Text];
        var sampled = OpcUaValue.Unwrap(payload);
        decoding.ReadPlain(payload, decoding.ApplySettings(payload, origin)
            .WithStream(string.Join('/', id.OfType<string>()), NamedBy.Envelope)
            .WithTime(message["Timestamp"]?.Time ?? sampled));
    }
}
