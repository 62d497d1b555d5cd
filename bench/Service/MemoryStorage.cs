using System.Collections.Concurrent;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using IdkS.Telemetry.Files;

namespace IdkS.Bench.Service;

/// <summary>Answers the calls that each stream makes for itself, which are too many for Azurite, and passes on the rest.</summary>
/// <remarks>The contents are in a file that the system caches, so that the heap is the service's alone.</remarks>
internal sealed partial class MemoryStorage() : DelegatingHandler(new SocketsHttpHandler { UseProxy = false })
{
    private readonly FileStream _file = Scratch.Create();
    private readonly ConcurrentDictionary<string, (long Start, int Length)> _places = new();
    private long _end;

    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        if (OwnPlace().Match(request.RequestUri!.AbsolutePath) is not { Success: true, Value: var name })
        {
            return await base.SendAsync(request, cancellationToken);
        }

        var isBlob = name.Contains("/streams/", StringComparison.Ordinal);
        if (request.Method == HttpMethod.Delete)
        {
            return new(_places.TryRemove(name, out _) ? HttpStatusCode.NoContent : HttpStatusCode.NotFound);
        }

        if (request.Content is null)
        {
            return _places.TryGetValue(name, out var found) ? Read(found, isBlob) : Refusal(HttpStatusCode.NotFound, "BlobNotFound");
        }

        // One instance writes, and each stream in turn, so no write can lose a race.
        var content = await request.Content.ReadAsByteArrayAsync(cancellationToken);
        if (request.Method == HttpMethod.Post)
        {
            var key = (string?)JsonNode.Parse(content)!["RowKey"];
            name = $"{name}(PartitionKey='{key}',RowKey='{key}')";
        }

        var start = Interlocked.Add(ref _end, content.Length) - content.Length;
        RandomAccess.Write(_file.SafeFileHandle, content, start);
        _places[name] = (start, content.Length);
        return Answer(isBlob ? HttpStatusCode.Created : HttpStatusCode.NoContent, start, []);
    }

    protected override void Dispose(bool disposing)
    {
        _file.Dispose();
        base.Dispose(disposing);
    }

    private static HttpResponseMessage Answer(HttpStatusCode status, long version, byte[] content) => new(status)
    {
        Content = new ByteArrayContent(content) { Headers = { LastModified = DateTimeOffset.UtcNow, ContentLength = content.Length } },
        Headers = { ETag = new($"\"{version}\"") },
    };

    private static HttpResponseMessage Refusal(HttpStatusCode status, string code) =>
        new(status) { Headers = { { "x-ms-error-code", code } } };

    [GeneratedRegex(@"/idks(/streams/.+|(heads|copies)(\(PartitionKey.+)?)$")]
    private static partial Regex OwnPlace();

    /// <summary>A row gets the two columns that storage adds, in place of its opening brace.</summary>
    private HttpResponseMessage Read((long Start, int Length) place, bool isBlob)
    {
        var added = isBlob ? [] : Encoding.ASCII.GetBytes($$"""{"odata.etag":"\"{{place.Start}}\"","Timestamp":"{{DateTime.UtcNow:O}}",""");
        var (skipped, content) = (isBlob ? 0 : 1, new byte[added.Length + place.Length - (isBlob ? 0 : 1)]);
        added.CopyTo(content, 0);
        RandomAccess.Read(_file.SafeFileHandle, content.AsSpan(added.Length), place.Start + skipped);
        return Answer(HttpStatusCode.OK, place.Start, content);
    }
}
