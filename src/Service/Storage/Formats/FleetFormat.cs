using System.Text.Json;
using IdkS.Service.Fleets;
using IdkS.Service.Legacy;
using IdkS.Service.Streams.Samples;
using IdkS.State;

namespace IdkS.Service.Storage.Formats;

/// <summary>
/// The fleet's state, and the digests in its inbox. Each is in the detector's envelope, and starts with a version of its own.
/// </summary>
internal static class FleetFormat
{
    private const int Version = 2;

    public static byte[] Write(FleetState state)
    {
        var writer = Start(expectedBytes: 4096 + (512 * state.Fleet.Devices.Count));
        writer.Block(StoredJson.WriteBytes(state.Ledger));
        state.Fleet.Save(writer);
        return writer.Finish();
    }

    /// <exception cref="InvalidDataException">The state is damaged.</exception>
    /// <exception cref="StateVersionException">A newer release wrote it.</exception>
    public static FleetState ReadState(ReadOnlySpan<byte> bytes)
    {
        try
        {
            var reader = Open(bytes, out var version);
            var json = reader.Block();
            var state = new FleetState(StoredJson.Read<FleetLedger>(json));
            if (version < Version)
            {
                FleetUpgrade.Complete(state.Ledger, json);
                reader = FleetUpgrade.ToCurrentGroups(reader);
            }

            state.Fleet.Restore(ref reader);
            reader.Finish();
            return state;
        }
        catch (JsonException error)
        {
            throw new InvalidDataException("Its ledger is unreadable.", error);
        }
    }

    /// <summary>Digests of about a column's size, so that a page of them fits in memory.</summary>
    /// <returns>Each with the earliest time at which the hub took one of its samples.</returns>
    public static IEnumerable<(DateTime ReceivedAt, byte[] Bytes)> Write(IEnumerable<Sample> samples)
    {
        using var next = samples.GetEnumerator();
        for (var more = next.MoveNext(); more;)
        {
            var (writer, format, earliest) = (Start(RowBytes.PerColumn), new SampleFormat(), DateTime.MaxValue);
            for (; more && writer.Written.Length < RowBytes.PerColumn; more = next.MoveNext())
            {
                writer.Count(1);
                format.Write(writer, next.Current);
                earliest = next.Current.Position.EnqueuedAt < earliest ? next.Current.Position.EnqueuedAt : earliest;
            }

            writer.Count(0);
            yield return (earliest, writer.Finish());
        }
    }

    /// <inheritdoc cref="ReadState" path="/exception"/>
    public static List<Sample> ReadDigest(ReadOnlySpan<byte> bytes)
    {
        var (format, samples) = (new SampleFormat(), new List<Sample>());
        var reader = Open(bytes, out _);
        while (reader.Count(0, 1) == 1)
        {
            samples.Add(format.Read(ref reader));
        }

        return samples;
    }

    private static StateWriter Start(int expectedBytes)
    {
        var writer = new StateWriter(expectedBytes);
        writer.Count(Version);
        return writer;
    }

    private static StateReader Open(ReadOnlySpan<byte> bytes, out int version)
    {
        var reader = new StateReader(bytes);
        version = reader.Count(1, int.MaxValue);
        return version > Version ? throw new StateVersionException(version, Version) : reader;
    }
}
