using IdkS.Service.Monitoring;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Formats;
using IdkS.Service.Storage.Status;
using IdkS.Telemetry;

namespace IdkS.Service.Timers;

/// <summary>Runs every timer's work, and says afterwards how it went: in the log for the alerts, and in storage for the API.</summary>
/// <remarks>
/// Only a run that leaves nothing undone is a heartbeat. So a timer that fails, hangs, falls behind or never starts alerts.
/// </remarks>
internal sealed class ChoreRunner(StatusStore status, TimeProvider clock, ServiceSignals signals)
{
    /// <summary>The cursor of unfinished work that finds its own place.</summary>
    public const string Unfinished = "";

    private const int LongestFailure = 300;

    /// <summary>Each chore stops by itself well before this.</summary>
    private static readonly TimeSpan LongestRun = TimeSpan.FromMinutes(10);

    /// <summary>The local server runs a chore each second, and need not store that so often.</summary>
    private static readonly TimeSpan ShortestBetweenWrites = TimeSpan.FromSeconds(20);

    /// <summary>Does a bounded share of a chore.</summary>
    /// <param name="cursor">What the last run returned.</param>
    /// <returns>Where the next run must go on, or null if nothing is left.</returns>
    public delegate Task<string?> Work(string? cursor, CancellationToken cancellation);

    public async Task RunAsync(Chore chore, Work work, CancellationToken cancellation)
    {
        using var timeout = new CancellationTokenSource(LongestRun, clock);
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation, timeout.Token);
        var (started, before, isKnown) = (clock.GetTimestamp(), default(TimerRun), false);
        try
        {
            (before, isKnown) = (await status.FindRunAsync(chore.Name, deadline.Token), true);
            var next = await work(before?.Cursor, deadline.Token);
            await NoteAsync(chore, before, next, failure: null, deadline.Token);
            signals.ChoreRan(chore.Name, clock.GetElapsedTime(started), finished: next is null);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            signals.ChoreFailed(chore.Name, error);
            var cause = timeout.IsCancellationRequested ? $"It was stopped after {LongestRun.TotalMinutes} minutes." : CauseOf(error);
            await (isKnown ? TryNoteFailureAsync(chore, before, cause, cancellation) : Task.CompletedTask);
            throw;
        }
    }

    private static string CauseOf(Exception error) =>
        Texts.Printable(string.Concat(error.GetBaseException().Message.Split('\n')[0].TrimEnd().EnumerateRunes().Take(LongestFailure)));

    private async Task TryNoteFailureAsync(Chore chore, TimerRun? before, string cause, CancellationToken cancellation)
    {
        try
        {
            await NoteAsync(chore, before, before?.Cursor, cause, cancellation);
        }
        catch (Exception error) when (StorageCalls.IsFailure(error))
        {
            // Storage is probably the cause, and the first failure is the one to throw.
        }
    }

    private Task NoteAsync(Chore chore, TimerRun? before, string? next, string? failure, CancellationToken cancellation)
    {
        var now = clock.GetUtcNow().UtcDateTime;
        var run = new TimerRun(before?.FirstRanAt ?? now, now, (next ?? failure) is null ? now : before?.FinishedAt, next, failure);
        var isRepeat = (before?.Cursor, before?.Failure) == (next, failure) && (now - before?.RanAt)?.Duration() < ShortestBetweenWrites;
        return isRepeat ? Task.CompletedTask : status.PutRunAsync(chore.Name, run, cancellation);
    }
}
