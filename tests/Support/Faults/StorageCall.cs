using System.Text.RegularExpressions;

namespace IdkS.Tests.Support.Faults;

/// <summary>One HTTP request to storage.</summary>
/// <param name="Target">The path within the account; for a transaction, its table and partition.</param>
/// <param name="Body">The text of a table write, else empty.</param>
internal sealed partial record StorageCall(string Method, string Target, string Query, long BytesSent, string Body)
{
    public long BytesReceived { get; set; }

    public TimeSpan Duration { get; set; }

    public bool IsBlob => Target.Split('/')[0] == "idks";

    public bool IsSnapshotWrite => Method == "PUT" && Target.Contains("/streams/", StringComparison.Ordinal);

    /// <summary>A write of a snapshot or of a whole head, the first of which is a commit.</summary>
    public bool IsStateWrite => IsSnapshotWrite || (Method is "PUT" or "POST" && Target.StartsWith("idksheads", StringComparison.Ordinal));

    /// <summary>At the list prices in docs/cost.md. Listing blobs costs as much as writing one.</summary>
    public double Dollars => (!IsBlob ? 0.036 : Method == "GET" && !Query.Contains("comp=list") ? 0.43 : 5.40) / 1e6;

    public static async Task<StorageCall> OfAsync(HttpRequestMessage request)
    {
        var target = request.RequestUri.AbsolutePath.Split('/', 3)[^1];
        var body = request.Content is null || target.Contains('/') ? "" : await request.Content.ReadAsStringAsync();
        if (target == "$batch" && FirstRow().Match(body) is { Success: true } row)
        {
            target = row.Value;
        }

        var query = Uri.UnescapeDataString(request.RequestUri.Query);
        var method = request.Headers.TryGetValues("X-HTTP-Method", out var tunnelled) ? tunnelled.Single() : request.Method.Method;
        return new(method is "PATCH" ? "MERGE" : method, target, query, request.Content?.Headers.ContentLength ?? 0, body);
    }

    public override string ToString() => $"{Method} {Target}";

    [GeneratedRegex(@"\w+\(PartitionKey='\w+'")]
    private static partial Regex FirstRow();
}
