using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Serialization;
using IdkS.Service.Incidents;
using IdkS.Service.Streams.Findings;

namespace IdkS.Cli.Demo;

/// <summary>Reads anomalies, episodes and incidents through the public API.</summary>
internal sealed class AnomalyClient(Uri server) : IDisposable
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerOptions.Web) { Converters = { new JsonStringEnumConverter() } };

    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = server };

    /// <summary>In the order that the events were sent.</summary>
    public async Task<List<AnomalyRecord>> AnomaliesAsync(CancellationToken cancellation) =>
        [.. (await ListAsync<AnomalyRecord>("anomalies", cancellation)).OrderBy(anomaly => anomaly.Sequence)];

    public Task<List<EpisodeRecord>> EpisodesAsync(CancellationToken cancellation) => ListAsync<EpisodeRecord>("episodes", cancellation);

    /// <summary>Oldest first.</summary>
    public async Task<List<IncidentRecord>> IncidentsAsync(CancellationToken cancellation) =>
        [.. (await ListAsync<IncidentRecord>("incidents", cancellation)).OrderBy(incident => incident.StartedAt)];

    public void Dispose() => _http.Dispose();

    private async Task<List<T>> ListAsync<T>(string route, CancellationToken cancellation)
    {
        var all = new List<T>();
        try
        {
            for (string? cursor = ""; cursor is not null;)
            {
                var query = $"limit=1000&cursor={Uri.EscapeDataString(cursor)}";
                (var items, cursor) = await _http.GetFromJsonAsync<Page<T>>($"/api/{route}?{query}", Json, cancellation);
                all.AddRange(items);
            }
        }
        catch (HttpRequestException error)
        {
            throw new CommandException($"The {route} could not be read back. {error.Message}", error);
        }

        return all;
    }

    private readonly record struct Page<T>(T[] Items, string? Next);
}
