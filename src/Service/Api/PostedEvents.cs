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
        // The server enforces this, with a 413 that states it, and before reading anything if the length is declared.
        request.HttpContext.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = MostBytes;
        using var buffer = new MemoryStream();
        await request.Body.CopyToAsync(buffer, cancellation);
        var body = buffer.GetBuffer().AsMemory(0, (int)buffer.Length);
        return HasLines(request) ? Lines(body) : [body];
    }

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
                throw new BadHttpRequestException($"A request can hold at most {MostEvents} events.", StatusCodes.Status413PayloadTooLarge);
            }

            var end = rest.Span.IndexOf((byte)'\n');
            var line = end < 0 ? rest : rest[..end];
            lines.Add(line.Span.EndsWith((byte)'\r') ? line[..^1] : line);
            rest = end < 0 ? default : rest[(end + 1)..];
        }

        return lines;
    }
}
