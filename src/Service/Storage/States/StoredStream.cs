using System.IO.Hashing;
using Azure.Data.Tables;
using IdkS.Episodes;
using IdkS.Service.Storage.Formats;
using IdkS.Service.Streams.State;

namespace IdkS.Service.Storage.States;

/// <summary>Puts a stream together from its head and its snapshot, either of which can be missing or damaged. It does no I/O.</summary>
internal sealed class StoredStream
{
    private readonly string _stream;

    /// <param name="options">For a detector that has to be made anew.</param>
    /// <exception cref="StateVersionException">A newer release wrote either part.</exception>
    public StoredStream(string stream, TableEntity? row, Snapshot? blob, DetectorOptions options)
    {
        _stream = stream;
        var envelope = row is null ? [] : Head.EnvelopeIn(row);
        var head = row is null ? null : Open("head", envelope, Tail.Read);
        var snapshot = blob is null ? null : Open("snapshot", blob.Content, Detector.Load);
        if (blob is null && head is not null)
        {
            SetAside("Its snapshot is missing.", envelope);
        }

        // A head counts if it continues the snapshot, or is all that is left.
        var current = snapshot is null || head?.Ledger.Generation == snapshot.Ledger.Generation ? head : null;
        var ledger = current?.Ledger ?? snapshot?.Ledger ?? Ledger.Empty();

        // A stream that is new, or in format 1, starts with a snapshot: that shuts out the release that knows no heads.
        var isFirst = ledger.Generation == 0;
        ledger.Generation = isFirst ? head?.Ledger.Generation ?? 0 : ledger.Generation;
        var parts = new StoredParts
        {
            Snapshot = blob?.Version,
            Head = row?.ETag,
            HeardBefore = ledger.LastReceivedAt,
            HasCopy = row?[Snapshot.CopyColumn] is string,

            // Where the snapshot is lost, sealing again stops a writer of that snapshot from adding its head.
            IsSealed = current is null || (snapshot is not null && Head.IsSealed(row!)),
            IsHeadStale = current is null && !isFirst,
            OutboxSavedAt = (current is null ? blob?.SavedAt : row!.Timestamp)?.UtcDateTime ?? default,
        };
        State = new(stream, ledger, snapshot?.Content ?? new(options), parts);
        if (snapshot is null)
        {
            State.Forget(Outcome.Retired);
        }

        State.Replay(current?.Content ?? []);
    }

    private delegate T Reader<T>(ReadOnlySpan<byte> content);

    public StreamState State { get; }

    /// <summary>What could not be used, each with the name and content of a copy to keep.</summary>
    public List<(string Reason, string Copy, ReadOnlyMemory<byte> Content)> Damage { get; } = [];

    private Opened<T>? Open<T>(string part, ReadOnlyMemory<byte> envelope, Reader<T> read)
    {
        try
        {
            return new(StateFormat.Read(envelope.Span, out var content), read(content));
        }
        catch (InvalidDataException damage)
        {
            SetAside($"Its {part} cannot be read. {damage.Message}", envelope);
            return null;
        }
    }

    private void SetAside(string reason, ReadOnlyMemory<byte> content) =>
        Damage.Add((reason, BlobNames.Damaged(_stream, XxHash3.HashToUInt64(content.Span)), content));

    private sealed record Opened<T>(Ledger Ledger, T Content);
}
