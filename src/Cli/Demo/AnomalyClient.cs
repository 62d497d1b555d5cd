using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Serialization;
using IdkS.Service.Streams;

namespace IdkS.Cli.Demo;

/// <summary>Reads anomalies through the public API.</summary>
internal sealed class AnomalyClient(Uri server) : IDisposable
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerOptions.Web) { Converters = { new JsonStringEnumConverter() } };

    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = server };

    /// <summary>Every page, in the order that the events were sent.</summary>
    public async Task<List<AnomalyRecord>> ListAsync(DateTimeOffset? since, CancellationToken cancellation)
    {
        var anomalies = new List<AnomalyRecord>();
        try
        {
            for (string? cursor = ""; cursor is not null;)
            {
                var query = $"limit=1000&since={since?.UtcDateTime:O}&cursor={Uri.EscapeDataString(cursor)}";
                (var items, cursor) = await _http.GetFromJsonAsync<Page>($"/api/anomalies?{query}", Json, cancellation);
                anomalies.AddRange(items);
            }
        }
        catch (HttpRequestException error)
        {
            throw new CommandException($"The anomalies could not be read back. {error.Message}", error);
        }

        return [.. anomalies.OrderBy(anomaly => anomaly.Sequence)];
    }

    public void Dispose() => _http.Dispose();

    private readonly record struct Page(AnomalyRecord[] Items, string? Next);
}
