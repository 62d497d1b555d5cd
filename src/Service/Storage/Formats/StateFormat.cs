using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;
using System.Text.Json;
using IdkS.Service.Legacy;
using IdkS.Service.Streams.State;

namespace IdkS.Service.Storage.Formats;

/// <summary>The envelope around a ledger and its content: in a snapshot the detector's own saved state, and in a head the tail.</summary>
/// <remarks>
/// Little-endian: "IDKB", the version (4 bytes), the ledger's length (4), the ledger as JSON, the content, and an XXH3
/// of all that (8). Only the first two are the same in every version, so the version is judged before the checksum.
/// </remarks>
internal static class StateFormat
{
    private const int Version = 5;
    private const int VersionAt = 4;
    private const int LengthAt = 8;
    private const int LedgerAt = 12;
    private const int ChecksumSize = 8;

    private static ReadOnlySpan<byte> Magic => "IDKB"u8;

    public static byte[] Write(Ledger ledger, ReadOnlySpan<byte> content)
    {
        var json = StoredJson.Write(ledger);
        var blob = new byte[LedgerAt + json.Length + content.Length + ChecksumSize];
        Magic.CopyTo(blob);
        BinaryPrimitives.WriteInt32LittleEndian(blob.AsSpan(VersionAt), Version);
        BinaryPrimitives.WriteInt32LittleEndian(blob.AsSpan(LengthAt), json.Length);
        Encoding.ASCII.GetBytes(json, blob.AsSpan(LedgerAt));
        content.CopyTo(blob.AsSpan(LedgerAt + json.Length));
        BinaryPrimitives.WriteUInt64LittleEndian(blob.AsSpan(^ChecksumSize), XxHash3.HashToUInt64(blob.AsSpan(..^ChecksumSize)));
        return blob;
    }

    /// <exception cref="InvalidDataException">The envelope is damaged.</exception>
    /// <exception cref="StateVersionException">A newer release wrote the envelope.</exception>
    public static Ledger Read(ReadOnlySpan<byte> blob, out ReadOnlySpan<byte> content)
    {
        Require(blob.Length >= LengthAt && blob.StartsWith(Magic), "It does not start as a state does.");
        var version = BinaryPrimitives.ReadInt32LittleEndian(blob[VersionAt..]);
        if (version > Version)
        {
            throw new StateVersionException(version, Version);
        }

        Require(version >= 1 && blob.Length >= LedgerAt + ChecksumSize, "Its header is cut off or wrong.");
        var whole = blob[..^ChecksumSize];
        var checksum = BinaryPrimitives.ReadUInt64LittleEndian(blob[^ChecksumSize..]);
        Require(checksum == XxHash3.HashToUInt64(whole), "Its checksum does not match.");

        var length = BinaryPrimitives.ReadUInt32LittleEndian(whole[LengthAt..]);
        Require(length <= whole.Length - LedgerAt, "Its ledger is longer than the blob.");
        content = whole[(LedgerAt + (int)length)..];
        return ReadLedger(whole.Slice(LedgerAt, (int)length), version);
    }

    private static Ledger ReadLedger(ReadOnlySpan<byte> json, int version)
    {
        try
        {
            var ledger = StoredJson.Read<Ledger>(json);
            if (version < Version)
            {
                LedgerUpgrade.Complete(ledger, json, version);
            }

            // The serialiser checks every property against its nullability, but not the items of a list.
            var ((findings, rejects), book) = (ledger.Outbox, ledger.Episodes);
            var whole = findings.All(finding => finding?.Anomaly.Features.Count > 0) && rejects.All(reject => reject is not null)
                && ledger.Outbox.Episodes.Concat(book.Records).All(episode => episode?.Features.Count > 0)
                && book.Normals.Concat(book.Displaced?.Marks ?? []).All(normal => normal is not null)
                && book.Tracker.Open.All(episode => episode?.Faults.All(fault => fault is not null) == true);
            whole &= ledger.Naming?.Held.All(held => held is not null && held.Names.Length == held.Values.Length) != false;
            Require(whole, "Its ledger has holes.");
            return ledger;
        }
        catch (JsonException error)
        {
            throw new InvalidDataException("Its ledger is unreadable.", error);
        }
    }

    private static void Require(bool condition, string otherwise)
    {
        if (!condition)
        {
            throw new InvalidDataException(otherwise);
        }
    }
}
