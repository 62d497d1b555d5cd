using System.Buffers;
using System.IO.Pipelines;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Net.Http.Headers;

namespace IdkS.Service.Api;

/// <summary>Cuts a request's body into event bodies, without judging them.</summary>
internal static class PostedEvents
{
    public const int MostBytes = 32 << 20;
    public const int MostEvents = 100_000;

    public static async Task<List<ReadOnlyMemory<byte>>> ReadAsync(HttpRequest request, CancellationToken cancellation)
    {
        // At its own limit the server hangs up, and a client that is still sending never reads why. With none, it discards the rest.
        request.HttpContext.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = null;
        var body = request.ContentLength > MostBytes ? null : await ReadWithinLimitAsync(request.BodyReader, cancellation);
        return body is null ? throw TooLarge($"{MostBytes} bytes") : HasLines(request) ? Lines(body) : [body];
    }

    /// <summary>The body stays in the server's own buffers until it is known to fit.</summary>
    private static async Task<byte[]?> ReadWithinLimitAsync(PipeReader reader, CancellationToken cancellation)
    {
        var buffered = (await reader.ReadAtLeastAsync(MostBytes + 1, cancellation)).Buffer;
        var body = buffered.Length > MostBytes ? null : buffered.ToArray();
        reader.AdvanceTo(buffered.End);
        return body;
    }

    private static BadHttpRequestException TooLarge(string limit) =>
        new($"A request can hold at most {limit}.", StatusCodes.Status413PayloadTooLarge);

    /// <summary>A compressed body is one event, whose lines the decoder finds once it has inflated it.</summary>
    private static bool HasLines(HttpRequest request) =>
        MediaTypeHeaderValue.TryParse(request.ContentType, out var type)
        && type.MediaType.Equals("application/x-ndjson", StringComparison.OrdinalIgnoreCase)
        && request.Headers.ContentEncoding != "gzip";

    private static List<ReadOnlyMemory<byte>> Lines(ReadOnlyMemory<byte> rest)
    {
        var lines = new List<ReadOnlyMemory<byte>>();
        while (!rest.IsEmpty)
        {
            if (lines.Count == MostEvents)
            {
                throw TooLarge($"{MostEvents} events");
            }

            var end = rest.Span.IndexOf((byte)'\n');
            var line = end < 0 ? rest : rest[..end];
            lines.Add(line.Span.EndsWith((byte)'\r') ? line[..^1] : line);
            rest = end < 0 ? default : rest[(end + 1)..];
        }

        return lines;
    }
}
