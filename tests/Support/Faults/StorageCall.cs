using System.Text.RegularExpressions;

namespace IdkS.Tests.Support.Faults;

/// <summary>One HTTP request to storage.</summary>
/// <param name="Target">The path within the account; for a transaction, its table and partition.</param>
/// <param name="Body">The text of a transaction, else empty.</param>
internal sealed partial record StorageCall(string Method, string Target, string Query, long BytesSent, string Body)
{
    public long BytesReceived { get; set; }

    public TimeSpan Duration { get; set; }

    public bool IsStateWrite => Method == "PUT" && Target.Contains("/streams/", StringComparison.Ordinal);

    public bool IsStateRead => Method == "GET" && Target.Contains("/streams/", StringComparison.Ordinal);

    public bool IsTransaction => Body.Length > 0;

    public static async Task<StorageCall> OfAsync(HttpRequestMessage request)
    {
        var target = request.RequestUri.AbsolutePath.Split('/', 3)[^1];
        var body = target == "$batch" ? await request.Content.ReadAsStringAsync() : "";
        if (FirstRow().Match(body) is { Success: true } row)
        {
            target = row.Value;
        }

        var query = Uri.UnescapeDataString(request.RequestUri.Query);
        return new(request.Method.Method, target, query, request.Content?.Headers.ContentLength ?? 0, body);
    }

    public override string ToString() => $"{Method} {Target}";

    [GeneratedRegex(@"\w+\(PartitionKey='\w+'")]
    private static partial Regex FirstRow();
}
