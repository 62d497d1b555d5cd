using Azure.Data.Tables;
using IdkS.Service.Incidents;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Formats;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.Findings;

namespace IdkS.Service.Storage.Findings;

/// <summary>A row for each incident. The fleet writes what was found and operators what they say, each under the row's ETag.</summary>
internal sealed class IncidentStore(StorageLayout storage)
{
    private const string GenerationColumn = "Generation";

    /// <param name="generation">That of the fleet's commit. A late publisher must not undo a later one.</param>
    /// <returns>The incident as it is stored now.</returns>
    public async Task<IncidentRecord> SaveAsync(IncidentRecord found, long generation, CancellationToken cancellation)
    {
        Row Merge(Row? stored) => stored is null ? new(found, generation)
            : stored.Generation < generation ? new(found with { Status = stored.Incident.Status, Note = stored.Incident.Note }, generation)
            : stored;

        return (await ChangeAsync(found.Id, Merge, cancellation))!;
    }

    /// <returns>Null if there is no such incident.</returns>
    public Task<IncidentRecord?> ReviewAsync(string id, Review review, CancellationToken cancellation) => ChangeAsync(
        id,
        stored => stored is not { Incident: var incident } ? null : stored with
        {
            Incident = incident with { Status = review.Status ?? incident.Status, Note = review.HasNote ? review.Note : incident.Note },
        },
        cancellation);

    public async Task<IncidentRecord?> FindAsync(string id, CancellationToken cancellation) =>
        await storage.Incidents.FindAsync(RowKeys.AllStreams, id, cancellation) is { } row ? Read(row) : null;

    public async Task<Slice<IncidentRecord>> ListAsync(RowRange range, CancellationToken cancellation)
    {
        var rows = await storage.Incidents.QueryAsync(RowKeys.AllStreams, range, cancellation);
        return new([.. rows.Items.Select(Read)], rows.Next);
    }

    /// <summary>Deletes those of a range that are over.</summary>
    /// <returns>How many incidents were deleted, and where the range goes on.</returns>
    public async Task<(int Count, string? Next)> DeleteAsync(RowRange range, CancellationToken cancellation)
    {
        var (page, next) = await ListAsync(range with { Where = EpisodeStore.Expirable }, cancellation);
        var incidents = page.Where(incident => incident.ResolvedAt is not null).ToList();
        await storage.Incidents.DeleteAsync(RowKeys.AllStreams, incidents.Select(incident => incident.Id), cancellation);
        return (incidents.Count, next);
    }

    /// <summary>The names of twenty streams and groups can be too long for one column.</summary>
    private static IncidentRecord Read(TableEntity row) => StoredJson.Read<IncidentRecord>(RowBytes.Read(row));

    private async Task<IncidentRecord?> ChangeAsync(string id, Func<Row?, Row?> change, CancellationToken cancellation)
    {
        Row? changed = null;
        await Contest.WinAsync("An incident", TryChangeAsync, cancellation);
        return changed?.Incident;

        async Task<bool> TryChangeAsync()
        {
            var entity = await storage.Incidents.FindAsync(RowKeys.AllStreams, id, cancellation);
            var stored = entity is null ? null : new Row(Read(entity), entity.GetInt64(GenerationColumn) ?? 0);
            if ((changed = change(stored)) is null || changed == stored)
            {
                return true;
            }

            var incident = changed.Incident;
            var row = RowBytes.Write(StoredJson.NewRow(RowKeys.AllStreams, id), StoredJson.WriteBytes(incident));
            EpisodeStore.SetFilterColumns(row, incident.Severity, incident.Status, isOngoing: incident.ResolvedAt is null);
            row[GenerationColumn] = changed.Generation;
            return await storage.Incidents.TryWriteAsync(row, entity?.ETag, TableUpdateMode.Replace, cancellation) is not null;
        }
    }

    private sealed record Row(IncidentRecord Incident, long Generation);
}
