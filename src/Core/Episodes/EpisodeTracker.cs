using IdkS.State;
using IdkS.Time;

namespace IdkS.Episodes;

/// <summary>Gathers one stream's anomalies into episodes, and follows each to its end, whatever found it.</summary>
/// <remarks>For each reading, call <see cref="Take"/> if it has an anomaly, and then <see cref="Follow"/>. It is a stored format.</remarks>
internal sealed class EpisodeTracker
{
    /// <summary>In readings. Anomalies this close together are one episode, whatever their features.</summary>
    public const int Gap = 10;

    /// <summary>With more, a new fault joins the latest episode, so that sensors which are dead for good cannot fill the state.</summary>
    public const int MostOpen = 16;

    private Episode? _joined;

    /// <summary>The one with the latest anomaly comes last.</summary>
    public List<Episode> Open { get; set; } = [];

    /// <summary>Puts an anomaly with those just before it, or else with its feature's fault. A silence stands alone.</summary>
    /// <param name="anomaly">The anomaly.</param>
    /// <param name="reading">How many readings the stream has had.</param>
    /// <param name="onset">The <see cref="FeatureFault.Onset"/> of its main cause.</param>
    /// <param name="audience">Who is to hear of it.</param>
    public Episode Take(Anomaly anomaly, long reading, long onset, Audience audience = Audience.Everyone)
    {
        var isSilence = anomaly.Kind == AnomalyKind.Silent;
        var episode = (isSilence ? null : FindHome(anomaly.Features[0].Name, audience))
            ?? new() { FirstReading = reading, Audience = audience };
        Open.Remove(episode);
        Open.Add(episode);
        (episode.Quiet, _joined) = (0, isSilence ? null : episode);

        // A detector's lesser causes may be noise. Those of a limit or a group have each passed a bar of their own.
        foreach (var cause in anomaly.Features.Take(anomaly.Kind is AnomalyKind.Limit or AnomalyKind.Peers ? int.MaxValue : 1))
        {
            var feature = isSilence ? "" : cause.Name;
            if (episode.FindLive(anomaly.Kind, feature) is not { } fault)
            {
                episode.Faults.RemoveAll(ended => ended.IsLike(anomaly.Kind, feature));
                episode.Faults.Add(fault = new() { Kind = anomaly.Kind, Feature = feature, Onset = onset });
            }

            fault.Take(anomaly, cause);
        }

        return episode;
    }

    /// <summary>Follows every fault through a reading.</summary>
    /// <param name="source">Says how each stands.</param>
    /// <param name="reading">When it came.</param>
    /// <param name="ended">Takes the episodes that are over.</param>
    public void Follow(IFaultSource source, in Arrival reading, List<(Episode Episode, Ending Ending)>? ended = null)
    {
        for (var index = 0; index < Open.Count; index++)
        {
            var episode = Open[index];
            episode.Quiet += episode == _joined ? 0 : 1;
            foreach (var fault in episode.Faults)
            {
                if (fault.Ending is null)
                {
                    fault.Follow(source, reading);
                }
            }

            if (episode.FindEnding() is { } ending)
            {
                Open.RemoveAt(index--);
                ended?.Add((episode, ending));
            }
        }

        _joined = null;
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        for (int index = 0, count = state.Length(Open.Count); index < count; index++)
        {
            Open.ItemOrNew(index).Exchange(ref state);
        }
    }

    private Episode? FindHome(string feature, Audience audience)
    {
        var candidates = Open.FindAll(open => open.Audience == audience && !open.IsSilence());
        return candidates.FindLast(open =>
                open.Quiet < Gap || open.Faults.Exists(fault => fault.Ending is null && fault.Feature == feature))
            ?? (candidates.Count >= MostOpen ? candidates[^1] : null);
    }
}
