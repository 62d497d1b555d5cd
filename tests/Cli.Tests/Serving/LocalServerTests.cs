using System.Net;
using System.Net.Sockets;
using IdkS.Cli.Serving;
using IdkS.Service.Api;
using IdkS.Tests.Support;
using Microsoft.Extensions.Logging;

namespace IdkS.Cli.Tests.Serving;

public sealed class LocalServerTests : IAsyncLifetime
{
    private ServerOptions _options = null!;
    private LocalServer _server = null!;

    public async ValueTask InitializeAsync()
    {
        _options = new ServerOptions { Storage = await TestStorage.NewAccountAsync(), LogLevel = LogLevel.None };
        _server = await LocalServer.StartAsync(_options);
    }

    public ValueTask DisposeAsync() => _server.DisposeAsync();

    [Fact]
    public async Task It_listens_on_loopback_and_its_root_leads_to_the_dashboard()
    {
        using var page = await SendAsync(HttpMethod.Get, "/");

        Assert.Equal("127.0.0.1", _server.Address.Host);
        Assert.Equal((_server.Dashboard, "text/html"), (page.RequestMessage!.RequestUri, page.Content.Headers.ContentType?.MediaType));
    }

    [Theory]
    [InlineData("Host", "plant.example:{port}")]
    [InlineData("Host", "localhost.plant.example:{port}")]
    [InlineData("Host", "127.0.0.1.plant.example")]
    [InlineData("Origin", "http://plant.example:{port}")]
    [InlineData("Origin", "http://localhost.plant.example:{port}")]
    [InlineData("Origin", "http://127.0.0.1:1")]
    [InlineData("Origin", "https://127.0.0.1:{port}")]
    [InlineData("Origin", "null")]
    public async Task A_foreign_host_or_origin_can_neither_read_nor_write(string header, string value)
    {
        using var read = await SendAsync(HttpMethod.Get, "/api/streams", header, value);
        using var write = await SendAsync(HttpMethod.Post, "/api/events", header, value);
        using var stream = await SendAsync(HttpMethod.Get, "/api/stream?id=pump");

        Assert.Equal(
            [HttpStatusCode.Forbidden, HttpStatusCode.Forbidden, HttpStatusCode.NotFound],
            [read.StatusCode, write.StatusCode, stream.StatusCode]);
        Assert.Contains($"The {header} header", await write.Content.ReadAsStringAsync());
    }

    [Theory]
    [InlineData("Host", "LocalHost:{port}")]
    [InlineData("Host", "[::1]:9000")]
    [InlineData("Origin", "http://127.0.0.1:{port}")]
    [InlineData("Origin", "http://localhost:{port}")]
    public async Task Its_own_host_and_origin_are_served(string header, string value)
    {
        using var write = await SendAsync(HttpMethod.Post, "/api/events", header, value);

        Assert.Equal(HttpStatusCode.OK, write.StatusCode);
    }

    [Fact]
    public async Task A_request_that_is_too_large_is_refused_before_its_body_is_sent()
    {
        using var client = new TcpClient();
        await client.ConnectAsync(IPAddress.Loopback, _server.Address.Port);
        await client.GetStream().WriteAsync(System.Text.Encoding.ASCII.GetBytes(
            $"POST /api/events HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\nContent-Length: {PostedEvents.MostBytes + 1}\r\n\r\n"));

        // The server keeps the connection open for the body that it will discard, so there is no end to read to.
        using var answer = new StreamReader(client.GetStream());
        Assert.StartsWith("HTTP/1.1 413", await answer.ReadLineAsync());
        string? line;
        do
        {
            line = await answer.ReadLineAsync();
        }
        while (line is not (null or ['{', ..]));

        Assert.Contains($"{PostedEvents.MostBytes} bytes", line);
    }

    [Fact]
    public async Task An_unknown_path_is_a_problem_response()
    {
        using var missing = await SendAsync(HttpMethod.Get, "/anomalies");

        Assert.Equal(
            (HttpStatusCode.NotFound, "application/problem+json"),
            (missing.StatusCode, missing.Content.Headers.ContentType?.MediaType));
    }

    [Fact]
    public async Task A_taken_port_is_named() =>
        Assert.Equal(
            $"Port {_server.Address.Port} is in use. Choose another with --port.",
            await RefusalAsync(_options with { Port = _server.Address.Port }));

    [Fact]
    public async Task A_bad_setting_is_named() =>
        Assert.Contains(
            "Window is 3",
            await RefusalAsync(_options with { Settings = new Dictionary<string, string?> { ["IdkS:Detector:Window"] = "3" } }));

    [Fact]
    public async Task A_bad_connection_string_is_refused_without_being_quoted() =>
        Assert.Matches("^--storage is not a connection string[^=]*$", await RefusalAsync(_options with { Storage = "AccountKey=secret" }));

    private static async Task<string> RefusalAsync(ServerOptions options) =>
        (await Assert.ThrowsAsync<CommandException>(() => LocalServer.StartAsync(options))).Message;

    private async Task<HttpResponseMessage> SendAsync(HttpMethod method, string path, string header = "Accept", string value = "*/*")
    {
        using var http = new HttpClient { BaseAddress = _server.Address };
        using var request = new HttpRequestMessage(method, path);
        request.Headers.Add(header, value.Replace("{port}", $"{_server.Address.Port}"));
        request.Content = method == HttpMethod.Post ? new StringContent("""{"deviceId":"pump","temperature":70}""") : null;
        return await http.SendAsync(request);
    }
}
