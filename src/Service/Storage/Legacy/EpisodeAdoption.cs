using IdkS.Episodes;
using IdkS.Service.Legacy;
using IdkS.Service.Storage.Findings;
using IdkS.Service.Streams.Findings;
using IdkS.Service.Streams.State;

namespace IdkS.Service.Storage.Legacy;

/// <summary>Stores the last episode of a stream from before episodes were stored, and lets it go on if it was still open.</summary>
internal sealed class EpisodeAdoption(AnomalyStore anomalies, EpisodeStore episodes)
{
    public async Task RunAsync(StreamState state, CancellationToken cancellation)
    {
        if (state.Ledger.FormerEpisode is not { } former)
        {
            return;
        }

        if (await anomalies.ListAsync(state.Stream, former.Id, lastAt: null, cancellation).ToListAsync(cancellation) is [var last, ..] all)
        {
            var (episode, quiet) = (EpisodeRecord.Of(all), state.Detector.Readings - last.Reading);
            await episodes.SaveAsync([episode], cancellation);
            if (quiet < EpisodeTracker.Gap)
            {
                LedgerUpgrade.AddQuietEpisode(state.Ledger.Episodes, episode, former.FirstReading, quiet);
            }
        }

        state.Ledger.FormerEpisode = null;
    }
}
