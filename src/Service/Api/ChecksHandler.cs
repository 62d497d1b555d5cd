using IdkS.Service.Ingestion;
using IdkS.Service.Settings;
using IdkS.Service.Storage.Findings;
using IdkS.Service.Storage.Status;
using IdkS.Service.Timers;
using Microsoft.AspNetCore.Http;

namespace IdkS.Service.Api;

/// <summary>One question that a person on call would ask, with its answer.</summary>
/// <param name="Remedy">Null if all is well.</param>
internal sealed record Check(string Name, string Finding, string? Remedy = null)
{
    public bool Passed => Remedy is null;
}

/// <summary>
/// Says whether the app is doing its work. Timers and ingestion run on other instances, so all of it is read from storage.
/// </summary>
internal sealed class ChecksHandler(
    HealthHandler health,
    Roster roster,
    StatusStore status,
    ProbeStore probes,
    PartitionWatch partitions,
    RejectStore rejects,
    ServiceSettings settings,
    TimeProvider clock)
{
    private static readonly TimeSpan Lately = TimeSpan.FromHours(1);

    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    public async Task<IResult> ListAsync(HttpRequest request, CancellationToken cancellation)
    {
        await health.CheckAsync(request, cancellation);
        var checks = await Task.WhenAll(
        [
            .. roster.Chores.Select(chore => TimerAsync(chore, cancellation)),
            PartitionsAsync(cancellation),
            RejectsAsync(cancellation),
            .. settings.Receivers().DefaultIfEmpty().Select(receiver => WebhookAsync(receiver, cancellation)),
        ]);
        var arrived = await probes.ListAsync(Now - Lately, cancellation);
        return ApiJson.Ok(new
        {
            Items = checks.Prepend(new("Storage", "Blobs and tables answer.")),
            Probes = arrived.Select(probe => new { probe.Id, probe.Partition }),
        });
    }

    private async Task<Check> TimerAsync(Chore chore, CancellationToken cancellation)
    {
        var (name, run) = ($"Timer {chore.Name}", await status.FindRunAsync(chore.Name, cancellation));
        DateTime?[] starts = [run?.FinishedAt ?? run?.FirstRanAt, roster.StartedAt];
        var isDue = starts.Max() is not { } since || Now - since > chore.Patience;
        return run switch
        {
            { Failure: { } failure } => new(name, $"It failed {Ago(run.RanAt)}: {failure}", "Mend that. It tries again by itself."),
            null when isDue =>
                new(name, "It has never run.", "After a first deployment, wait an hour. Then see that the function is enabled."),
            { Cursor: not null } when isDue => new(name, "It runs, but does not finish its work.", "See whether storage is throttling."),
            not null when isDue => new(name, $"It last ran {Ago(run.RanAt)}.", "See that the function is enabled, and restart the app."),
            { FinishedAt: { } finished } => new(name, $"It finished {Ago(finished)}."),
            _ => new(name, "It has only just started."),
        };
    }

    private async Task<Check> PartitionsAsync(CancellationToken cancellation)
    {
        if (await partitions.FindReportAsync(cancellation) is not { } report)
        {
            return new("Partitions", "No hub has been checked.");
        }

        var stalled = report.Partitions.Where(partition => partition.IsStalled).ToList();
        return stalled.Count == 0
            ? new("Partitions", $"None of {report.Partitions.Count} lagged {Ago(report.CheckedAt)}.")
            : new(
                "Partitions",
                $"Stalled, with events waiting: {string.Join(", ", stalled.Select(each => $"{each.Id} ({each.CountWaiting()})"))}.",
                "If the log has no BatchFailed, restart the app. Otherwise see 'A partition has stalled' in the runbook.");
    }

    private async Task<Check> RejectsAsync(CancellationToken cancellation) =>
        (await rejects.ListAsync(new(1) { Since = Now - Lately }, cancellation)).Items is [var latest, ..]
            ? new(
                "Rejects",
                $"An event was set aside {Ago(latest.ReceivedAt)}: {latest.Reason}",
                "Mend its sender. /api/rejects has it whole.")
            : new("Rejects", "None in the last hour.");

    private async Task<Check> WebhookAsync(Receiver? receiver, CancellationToken cancellation)
    {
        var name = $"Webhook {receiver?.Name}".TrimEnd();
        if (receiver is not { Settings: var webhook })
        {
            return new(name, "None is set.");
        }

        if (webhook.FindFault() is { } fault)
        {
            return new(name, fault, "Mend the setting. Notices wait until then.");
        }

        return await status.FindDeliveryAsync(receiver, cancellation) switch
        {
            null => new(name, $"Nothing has been posted yet. The format is {webhook.Format}."),
            { Failure: { } failure, TriedAt: var at } =>
                new(name, $"A post failed {Ago(at)}: {failure}.", "Mend the receiver or its address."),
            { TriedAt: var at } => new(name, $"It took a post {Ago(at)}, as {webhook.Format}."),
        };
    }

    private string Ago(DateTime time) => (Now - time) switch
    {
        { TotalMinutes: < 2 } => "just now",
        { TotalHours: < 2 } age => $"{(int)age.TotalMinutes} minutes ago",
        var age => $"{(int)age.TotalHours} hours ago",
    };
}
