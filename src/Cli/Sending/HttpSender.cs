using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using IdkS.Service.Streams.Events;
using IdkS.Telemetry;
using Microsoft.AspNetCore.Mvc;

namespace IdkS.Cli.Sending;

/// <summary>Posts to 'idks serve'. Each batch names its position, so a batch that is sent again is still learnt once.</summary>
internal sealed class HttpSender(Uri server) : ISender
{
    private const int BatchBytes = 1024 * 1024;
    private const int Attempts = 4;

    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = !server.IsLoopback })
    {
        Timeout = Timeout.InfiniteTimeSpan,
    };

    private readonly string _partition = $"send-{Random.Shared.GetHexString(8, lowercase: true)}";

    public string Destination { get; } = $"{server.Scheme}://{server.Authority}";

    /// <summary>Marks the events as history, under this name for the sending.</summary>
    public string? History { get; init; }

    public long Sent { get; private set; }

    /// <summary>What the server made of all the events so far.</summary>
    public BatchCounts Counts { get; private set; }

    public Task SendAsync(IEnumerable<Reading> readings, CancellationToken cancellation) =>
        SendAsync(readings, DateTimeOffset.UtcNow, cancellation);

    /// <summary>Sends readings as if a hub had taken them at this time. Sequence numbers count from 1, as a file's rows do.</summary>
    public async Task SendAsync(IEnumerable<Reading> readings, DateTimeOffset enqueuedAt, CancellationToken cancellation)
    {
        using var lines = new MemoryStream();
        var events = 0;
        foreach (var reading in readings)
        {
            lines.Write(EventBody.From(reading));
            lines.WriteByte((byte)'\n');
            events++;
            if (lines.Length >= BatchBytes)
            {
                await FlushAsync();
            }
        }

        await FlushAsync();

        async Task FlushAsync()
        {
            if (events > 0)
            {
                Counts += await PostAsync(lines.ToArray(), enqueuedAt, cancellation);
                Sent += events;
                lines.SetLength(events = 0);
            }
        }
    }

    public ValueTask DisposeAsync()
    {
        _http.Dispose();
        return ValueTask.CompletedTask;
    }

    private static async Task<string?> DetailOfAsync(HttpResponseMessage response, CancellationToken cancellation) =>
        response.Content.Headers.ContentType?.MediaType == "application/problem+json"
            ? (await response.Content.ReadFromJsonAsync<ProblemDetails>(cancellation))?.Detail
            : "Only 'idks serve' takes events over HTTP; use --hub for a deployment.";

    private async Task<BatchCounts> PostAsync(byte[] lines, DateTimeOffset enqueuedAt, CancellationToken cancellation)
    {
        var position = $"partition={_partition}&sequence={Sent + 1}&enqueuedAt={enqueuedAt.UtcDateTime:O}";
        var address = new Uri(server, $"/api/events?{position}{(History is null ? "" : $"&history={History}")}");
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                using var content = new ByteArrayContent(lines) { Headers = { ContentType = new("application/x-ndjson") } };
                using var response = await _http.PostAsync(address, content, cancellation);
                if (response.IsSuccessStatusCode)
                {
                    return await response.Content.ReadFromJsonAsync<BatchCounts>(cancellation);
                }

                if (response.StatusCode != HttpStatusCode.ServiceUnavailable || attempt == Attempts)
                {
                    var detail = Texts.Printable(await DetailOfAsync(response, cancellation) ?? "");
                    throw new CommandException($"{Destination} answered {(int)response.StatusCode}. {detail}");
                }
            }
            catch (JsonException error)
            {
                throw new CommandException($"{Destination} does not answer as 'idks serve' does.", error);
            }
            catch (HttpRequestException error)
            {
                if (attempt == Attempts)
                {
                    var cause = error.GetBaseException().Message.TrimEnd('.');
                    throw new CommandException($"Cannot reach {Destination}: {cause}. Is 'idks serve' running?", error);
                }
            }

            await Task.Delay(TimeSpan.FromMilliseconds(250 * attempt), cancellation);
        }
    }
}
