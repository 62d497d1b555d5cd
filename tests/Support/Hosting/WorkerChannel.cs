using System.Buffers.Binary;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Threading.Channels;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Microsoft.AspNetCore.Http;

namespace IdkS.Tests.Support.Hosting;

/// <summary>The host's end of the one gRPC stream that a Functions worker opens. Messages are in protobuf's JSON form.</summary>
internal sealed class WorkerChannel(string appFolder)
{
    private const int HeaderBytes = 5;

    // The worker's own, internal definition of the protocol, so that no copy of it can fall behind.
    private readonly MessageDescriptor _message = (MessageDescriptor)Assembly
        .LoadFrom(Path.Combine(appFolder, "Microsoft.Azure.Functions.Worker.Grpc.dll"))
        .GetType("Microsoft.Azure.Functions.Worker.Grpc.Messages.StreamingMessage", throwOnError: true)!
        .GetProperty("Descriptor")!
        .GetValue(null)!;

    private readonly Channel<byte[]> _toWorker = Channel.CreateUnbounded<byte[]>();
    private readonly Channel<JsonNode> _fromWorker = Channel.CreateUnbounded<JsonNode>();

    public void Send(object message) =>
        _toWorker.Writer.TryWrite(JsonParser.Default.Parse(JsonSerializer.Serialize(message), _message).ToByteArray());

    /// <summary>Waits for a message of one kind, passing over the logs that come before it.</summary>
    /// <exception cref="ChannelClosedException">The worker has ended.</exception>
    public async Task<JsonNode> ReceiveAsync(string kind)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        while (true)
        {
            if ((await _fromWorker.Reader.ReadAsync(patience.Token))[kind] is { } wanted)
            {
                return wanted;
            }
        }
    }

    public void Close()
    {
        _fromWorker.Writer.TryComplete();
        _toWorker.Writer.TryComplete();
    }

    public async Task ServeAsync(HttpContext call)
    {
        call.Response.ContentType = "application/grpc";
        await call.Response.Body.FlushAsync();
        await Task.WhenAll(ReadAsync(call.Request.Body), WriteAsync(call.Response.Body));
    }

    private async Task ReadAsync(Stream frames)
    {
        var header = new byte[HeaderBytes];
        while (await frames.ReadAtLeastAsync(header, HeaderBytes, throwOnEndOfStream: false) == HeaderBytes)
        {
            var message = new byte[BinaryPrimitives.ReadInt32BigEndian(header.AsSpan(1))];
            await frames.ReadExactlyAsync(message);
            _fromWorker.Writer.TryWrite(JsonNode.Parse(JsonFormatter.Default.Format(_message.Parser.ParseFrom(message)))!);
        }
    }

    private async Task WriteAsync(Stream frames)
    {
        var header = new byte[HeaderBytes];
        await foreach (var message in _toWorker.Reader.ReadAllAsync())
        {
            BinaryPrimitives.WriteInt32BigEndian(header.AsSpan(1), message.Length);
            await frames.WriteAsync(header);
            await frames.WriteAsync(message);
        }
    }
}
