using Azure.Data.Tables;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Formats;

namespace IdkS.Service.Storage.Fleets;

/// <summary>A row for each incident whose answer is still on its way to its episodes.</summary>
internal sealed class PendingAnswerStore(StorageLayout storage)
{
    private const string Partition = "answers";

    /// <summary>Adds to what is still owed to the incident, and starts again at its first episode.</summary>
    public Task AddAsync(PendingAnswer pending, CancellationToken cancellation) => Contest.WinAsync(
        "An answer",
        async () =>
        {
            var row = await storage.Progress.FindAsync(Partition, pending.Incident, cancellation);
            var both = row is not null && StoredJson.Read<PendingAnswer>(row) is var owed
                ? new(pending.Incident, owed.Review.Then(pending.Review), owed.SparesAnswered && pending.SparesAnswered)
                : pending;
            return await TryWriteAsync(both, row, cancellation);
        },
        cancellation);

    public async Task<IEnumerable<string>> ListAsync(CancellationToken cancellation) =>
        (await storage.Progress.QueryAsync(Partition, new(RowTable.PageSize), cancellation)).Items.Select(row => row.RowKey);

    /// <summary>Does one share of a pending answer. If a newer answer comes meanwhile, that one's place stands.</summary>
    /// <param name="step">Returns the cursor of the next share, or null after the last.</param>
    /// <returns>Whether nothing is left.</returns>
    public async Task<bool> StepAsync(string incident, Func<PendingAnswer, Task<string?>> step, CancellationToken cancellation)
    {
        if (await storage.Progress.FindAsync(Partition, incident, cancellation) is not { } row)
        {
            return true;
        }

        var pending = StoredJson.Read<PendingAnswer>(row);
        if (await step(pending) is not { } next)
        {
            return await storage.Progress.TryDeleteAsync(row, cancellation);
        }

        await TryWriteAsync(pending with { Cursor = next }, row, cancellation);
        return false;
    }

    private async Task<bool> TryWriteAsync(PendingAnswer pending, TableEntity? stored, CancellationToken cancellation) =>
        await storage.Progress.TryWriteAsync(
            StoredJson.RowOf(Partition, pending.Incident, pending), stored?.ETag, TableUpdateMode.Replace, cancellation) is not null;
}
