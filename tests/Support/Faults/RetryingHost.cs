using IdkS.Service.Storage;
using IdkS.Service.Streams;

namespace IdkS.Tests.Support.Faults;

/// <summary>Does what the Functions host does: delivers a batch until it succeeds, and replaces an instance that has died.</summary>
internal sealed class RetryingHost(Deployment deployment, Func<StorageCall, Fault?> faults)
{
    private const int MostDeliveries = 200;

    private ServiceInstance _instance;

    public int Failures { get; private set; }

    public void Restart() => _instance = null;

    public async Task DeliverAsync(IReadOnlyList<DeliveredEvent> batch)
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
                await _instance.DeliverAsync(batch);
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
