using System.Net;
using IdkS.Service.Storage.Account;
using IdkS.Service.Streams.Events;

namespace IdkS.Tests.Support.Faults;

/// <summary>Does what the Functions host does: delivers a batch until it succeeds, and replaces an instance that has died.</summary>
internal sealed class RetryingHost(Deployment deployment, Func<StorageCall, Fault?> faults)
{
    private const int MostDeliveries = 200;

    private ServiceInstance _instance;

    public int Failures { get; private set; }

    public void Restart() => _instance = null;

    public Task DeliverAsync(IReadOnlyList<DeliveredEvent> batch) => RunAsync(instance => instance.DeliverAsync(batch));

    /// <summary>Repeats a request while it is answered with 503, as an operator would.</summary>
    public Task SendAsync(HttpMethod method, string route, string json = "") => RunAsync(async instance =>
    {
        using var request = new HttpRequestMessage(method, route) { Content = new StringContent(json) };
        using var response = await (await instance.HttpAsync()).SendAsync(request);
        _ = response.StatusCode == HttpStatusCode.ServiceUnavailable ? throw new IOException() : response.EnsureSuccessStatusCode();
    });

    public async Task RunAsync(Func<ServiceInstance, Task> work)
    {
        for (var delivery = 1; ; delivery++)
        {
            if (_instance is null || _instance.Network.Crashed)
            {
                _instance = deployment.Start();
                _instance.Network.Faults = faults;
            }

            try
            {
                await work(_instance);
                return;
            }
            catch (Exception error) when (StorageCalls.IsFailure(error) && delivery < MostDeliveries)
            {
                Failures++;
                if (_instance.Network.Crashed)
                {
                    await _instance.DisposeAsync();
                }
            }
        }
    }
}
