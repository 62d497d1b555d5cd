using Azure.Data.Tables;
using IdkS.Service.Streams.Silences;
using IdkS.Service.Streams.State;

namespace IdkS.Service.Storage.Formats;

/// <summary>A stream's row: its ledger and its tail in a <see cref="StateFormat"/> envelope, its summary, and its pulse.</summary>
internal static class Head
{
    /// <summary>A commit that is larger goes to the blob. The longest ledger is under half of this, and a row can hold 1 MiB.</summary>
    public const int MostBytes = 10 * RowBytes.PerColumn;

    public const string SealedColumn = "Sealed";
    public const string GenerationColumn = "Generation";
    public const string SummaryColumn = "Summary";
    public const string PulseColumn = "Pulse";

    /// <summary>A partition for each stream, in the blobs' order. The row key repeats it, since the emulator seeks by that.</summary>
    public static TableEntity Empty(string stream) => new(BlobNames.Name(stream), BlobNames.Name(stream));

    public static TableEntity Of(StreamState state, byte[] envelope, bool isSealed)
    {
        var row = Empty(state.Stream);
        row[SealedColumn] = isSealed;
        row[GenerationColumn] = state.Ledger.Generation;
        row[SummaryColumn] = StoredJson.Write(StreamSummary.Of(state));
        row[PulseColumn] = StoredJson.Write(Pulse.Of(state.Stream, state.Ledger));
        row[Snapshot.CopyColumn] = state.Stored.HasCopy ? state.Stored.Snapshot?.ToString("H") : null;
        return RowBytes.Write(row, envelope);
    }

    public static byte[] EnvelopeIn(TableEntity row) => RowBytes.Read(row);

    /// <summary>In doubt it is sealed, which is always safe.</summary>
    public static bool IsSealed(TableEntity row) => row[SealedColumn] is not false;
}
