using System.Diagnostics.Metrics;
using Azure.Core;
using Azure.Core.Pipeline;
using Azure.Data.Tables;
using Azure.Storage.Blobs;
using IdkS.Service;
using IdkS.Service.Answers;
using IdkS.Service.Api;
using IdkS.Service.Ingestion;
using IdkS.Service.Storage.Account;
using IdkS.Service.Streams.Events;
using IdkS.Service.Watching;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace IdkS.Tests.Support.Faults;

/// <summary>One instance of the real service, with its own cache, and its own faulty network to storage.</summary>
internal sealed class ServiceInstance : IAsyncDisposable
{
    private WebApplication _app;
    private HttpClient _http;

    public ServiceInstance(Deployment deployment)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.Configuration.AddInMemoryCollection([.. deployment.Settings, new("AzureWebJobsStorage", deployment.Account)]);
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Logging.AddProvider(Recorder).AddFilter((category, _) => category.StartsWith("IdkS", StringComparison.Ordinal));
        var storage = new StorageAccount(
            new(deployment.Account, OverNetwork(new BlobClientOptions(), deployment.Retries)),
            new(deployment.Account, OverNetwork(new TableClientOptions(), deployment.Retries)));
        builder.Services.AddRoutingCore().AddSingleton(storage).AddSingleton(deployment.Clock).AddIdkS(builder.Configuration);
        _app = builder.Build();
        _app.MapIdkS();
        Recorder.ListenTo(Get<IMeterFactory>());
    }

    public FaultyNetwork Network { get; } = new();

    public Recorder Recorder { get; } = new();

    public T Get<T>() => _app.Services.GetRequiredService<T>();

    /// <summary>One batch, of any partitions.</summary>
    public Task<BatchCounts> IngestAsync(params IEnumerable<DeliveredEvent> batch) => InvokeAsync(batch, fromHub: false);

    /// <summary>One invocation, as the Functions host makes it.</summary>
    public Task<BatchCounts> DeliverAsync(params IEnumerable<DeliveredEvent> batch) => InvokeAsync(batch, fromHub: true);

    /// <summary>Runs the second stage to its end, as the timer does.</summary>
    /// <param name="heardUntil">By default, all that was sent has been heard.</param>
    public async Task WatchFleetAsync(DateTime? heardUntil = null)
    {
        Network.Invocation = new CancellationTokenSource();
        for (var isFinished = false; !isFinished;)
        {
            isFinished = await Get<FleetWatch>().RunAsync(_ => heardUntil ?? DateTime.MaxValue, Network.Invocation.Token);
        }

        await Get<IncidentAnswers>().ContinueAsync(Network.Invocation.Token);
    }

    /// <summary>Starts listening on first use.</summary>
    public async Task<HttpClient> HttpAsync()
    {
        if (_http is null)
        {
            await _app.StartAsync();
            _http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri($"{_app.Urls.Single()}/api/") };
        }

        return _http;
    }

    public async ValueTask DisposeAsync()
    {
        _http?.Dispose();
        Recorder.Dispose();

        // What it recorded outlives it, but a soak has thousands of dead instances, and must not keep their memory.
        if (Interlocked.Exchange(ref _app, null) is { } app)
        {
            await app.DisposeAsync();
        }
    }

    private async Task<BatchCounts> InvokeAsync(IEnumerable<DeliveredEvent> batch, bool fromHub)
    {
        Network.Invocation = new CancellationTokenSource();
        return await Get<Ingestor>().IngestAsync([.. batch], fromHub, Network.Invocation.Token);
    }

    private T OverNetwork<T>(T options, int retries)
        where T : ClientOptions
    {
        options.Transport = new HttpClientTransport(Network);
        options.Retry.MaxRetries = retries;
        options.Retry.Delay = TimeSpan.Zero;
        return options;
    }
}
