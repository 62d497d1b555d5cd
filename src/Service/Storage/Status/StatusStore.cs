using IdkS.Service.Settings;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Formats;

namespace IdkS.Service.Storage.Status;

/// <summary>What timers and deliveries last did. They run on other instances than the API, which can only learn of it here.</summary>
internal sealed class StatusStore(StorageLayout storage, TimeProvider clock)
{
    private const string Timers = "timers", Receivers = "receivers";

    public Task<TimerRun?> FindRunAsync(string timer, CancellationToken cancellation) =>
        storage.Progress.FindRecordAsync<TimerRun>(Timers, timer, cancellation);

    public Task PutRunAsync(string timer, TimerRun run, CancellationToken cancellation) =>
        storage.Progress.PutRecordAsync(Timers, timer, run, cancellation);

    public Task<Delivery?> FindDeliveryAsync(Receiver receiver, CancellationToken cancellation) =>
        storage.Progress.FindRecordAsync<Delivery>(Receivers, $"webhook{receiver.Key}", cancellation);

    /// <param name="failure">Null if the receiver took the post.</param>
    public Task NoteDeliveryAsync(Receiver receiver, string? failure, CancellationToken cancellation) => storage.Progress.PutRecordAsync(
        Receivers, $"webhook{receiver.Key}", new Delivery(clock.GetUtcNow().UtcDateTime, failure), cancellation);
}
