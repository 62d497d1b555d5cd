using IdkS.Service.Monitoring;
using IdkS.Service.Settings;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Status;

namespace IdkS.Service.Storage.Findings;

/// <summary>
/// Deletes anomalies, episodes, incidents, rejects and probes that are past retention. What one run leaves, the next takes.
/// </summary>
internal sealed class RetentionSweep(
    AnomalyStore anomalies,
    EpisodeStore episodes,
    IncidentStore incidents,
    RejectStore rejects,
    ProbeStore probes,
    ServiceSettings settings,
    TimeProvider clock,
    ServiceSignals signals)
{
    private const int MostRounds = 200;
    private static readonly TimeSpan LastRoundStarts = TimeSpan.FromMinutes(3);

    /// <summary>What was received before this time is past retention.</summary>
    public DateTime Cutoff => clock.GetUtcNow().UtcDateTime.AddDays(-settings.RetentionDays);

    /// <returns>Whether nothing is left to delete.</returns>
    public async Task<bool> RunAsync(CancellationToken cancellation)
    {
        var expired = new RowRange(RowTable.PageSize) { Until = Cutoff };
        Sweep[] sweeps =
        [
            new(anomalies.DeleteAsync), new(rejects.DeleteAsync), new(episodes.DeleteAsync),
            new(incidents.DeleteAsync), new(probes.DeleteAsync),
        ];
        var (started, finished) = (clock.GetTimestamp(), false);
        for (var round = 0; !finished && round < MostRounds && clock.GetElapsedTime(started) < LastRoundStarts; round++)
        {
            // A slice of each in turn, so that a flood of one kind cannot keep the others for ever.
            foreach (var sweep in sweeps.Where(sweep => !sweep.IsFinished))
            {
                await sweep.StepAsync(expired, cancellation);
            }

            finished = sweeps.All(sweep => sweep.IsFinished);
        }

        signals.RetentionSwept(anomalies: sweeps[0].Deleted, rejects: sweeps[1].Deleted, finished);
        return finished;
    }

    private sealed class Sweep(Func<RowRange, CancellationToken, Task<(int Count, string? Next)>> delete)
    {
        private string? _next;

        public int Deleted { get; private set; }

        public bool IsFinished { get; private set; }

        public async Task StepAsync(RowRange expired, CancellationToken cancellation)
        {
            (var count, _next) = await delete(expired with { After = _next }, cancellation);
            (Deleted, IsFinished) = (Deleted + count, _next is null);
        }
    }
}
