using Azure.Data.Tables;
using IdkS.Service.Incidents;
using IdkS.Service.Notices;
using IdkS.Service.Settings;
using IdkS.Service.Storage.Notices;
using IdkS.Service.Streams.Events;
using IdkS.Tests.Support;
using IdkS.Tests.Support.Faults;
using Microsoft.Extensions.Time.Testing;

namespace IdkS.Service.Tests.Notices;

/// <summary>A deployment with a webhook, its receiver, and a clock that moves only when told to.</summary>
internal sealed class Webhook(Deployment deployment, WebhookReceiver receiver) : IAsyncDisposable
{
    public FakeTimeProvider Clock { get; } = new(HubPartition.Start.AddHours(1));

    public Deployment Deployment => deployment;

    public WebhookReceiver Receiver => receiver;

    public TableClient Table => new(deployment.Account, "idksnotices");

    public HubPartition Hub { get; } = new();

    public ServiceInstance Instance { get; private set; }

    public static async Task<Webhook> StartAsync()
    {
        var webhook = new Webhook(await Deployment.CreateSmallAsync(), await WebhookReceiver.StartAsync());
        webhook.Deployment.Clock = webhook.Clock;
        webhook.Restart(("Url", webhook.Receiver.Url), ("Secret", WebhookReceiver.Secret));
        return webhook;
    }

    public void Restart(params (string Name, string Value)[] settings)
    {
        Array.ForEach(settings, setting => deployment.Settings[$"IdkS:Webhook:{setting.Name}"] = setting.Value);
        Instance = deployment.Start();
    }

    /// <summary>A new stream's first readings, and then a spike.</summary>
    public DeliveredEvent Fault(string stream, double deviations = 500) =>
        Hub.Event([.. Enumerable.Range(0, HubPartition.WarmUp).Select(_ => Hub.Body(stream)), Hub.Body(stream, deviations)]);

    /// <summary>Lets some seconds pass, and runs the fleet and the dispatchers as the Function app's timer does.</summary>
    /// <returns>The requests that it made.</returns>
    public async Task<List<WebhookReceiver.Request>> TickAsync(double seconds = 30)
    {
        var before = receiver.Requests.Count;
        Clock.Advance(TimeSpan.FromSeconds(seconds));
        await Instance.WatchFleetAsync();
        await Task.WhenAll(Instance.Get<Dispatchers>().All.Select(one => one.RunAsync(TimeSpan.Zero, Instance.Network.Invocation.Token)));
        return receiver.Requests[before..];
    }

    public Task QueueAsync(params IEnumerable<Notice> notices) =>
        Instance.Get<NoticeStore>().AddAsync(Instance.Get<ServiceSettings>().FindReceiver(null), notices, default);

    /// <summary>The notices and posts in storage, read past the service.</summary>
    public async Task<List<TableEntity>> StoredAsync() => await Table.QueryAsync<TableEntity>().ToListAsync();

    public async ValueTask DisposeAsync()
    {
        await deployment.DisposeAsync();
        await receiver.DisposeAsync();
    }
}
