using System.Text.Json;
using IdkS.Episodes;
using IdkS.Legacy;
using IdkS.Service.Fleets;
using IdkS.Service.Streams.Samples;
using IdkS.State;

namespace IdkS.Service.Legacy;

/// <summary>Turns the fleet's state of format 4, whose own version is 1, into today's.</summary>
internal static class FleetUpgrade
{
    /// <param name="ledger">All that today's format reads of the JSON.</param>
    /// <exception cref="JsonException">The rest is damaged.</exception>
    public static void Complete(FleetLedger ledger, ReadOnlySpan<byte> json)
    {
        var peers = JsonSerializer.Deserialize(json, FormerJson.Default.FormerFleetLedger)?.Peers;
        foreach (var (stream, marks) in peers?.Normals ?? [])
        {
            ledger.PeerEpisodes.Change(stream, book => LedgerUpgrade.AddMarks(book, marks));
        }

        foreach (var (record, features) in peers?.Ongoing.Values.SelectMany(episodes => episodes) ?? [])
        {
            var open = new FormerOpenEpisode(record.Reading, record.Id, features, EpisodeTracker.Gap, OrdinarySince: null);
            var faults = features.ConvertAll(feature => LedgerUpgrade.FaultOf(record, feature, isLimit: false));
            ledger.PeerEpisodes.Change(record.Stream, book => LedgerUpgrade.AddEpisode(book, record, open, faults, record.LastAt));
        }
    }

    /// <returns>The devices and groups that follow the ledger.</returns>
    public static StateReader ToCurrentGroups(StateReader old)
    {
        var (today, format, start) = (new StateWriter(2 * old.Rest.Length + 64), new SampleFormat(), old.Rest.ToArray());
        var copied = 0;
        for (var devices = old.Length(0); devices > 0; devices--)
        {
            _ = (format.ReadText(ref old), format.ReadText(ref old), format.ReadText(ref old), format.ReadText(ref old));
            _ = (format.ReadFeatures(ref old), SampleFormat.ReadTime(ref old));
        }

        for (var groups = old.Length(0); groups > 0; groups--)
        {
            format.ReadText(ref old);
            today.Values<byte>(start.AsSpan(copied..^old.Rest.Length));
            GroupUpgrade.Copy(ref old, today);
            copied = start.Length - old.Rest.Length;
            for (var samples = old.Length(0); samples > 0; samples--)
            {
                format.Read(ref old);
            }
        }

        today.Values<byte>(start.AsSpan(copied));
        return new(today.Finish());
    }
}
