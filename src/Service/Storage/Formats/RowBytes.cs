using Azure.Data.Tables;

namespace IdkS.Service.Storage.Formats;

/// <summary>Spreads bytes over a row's columns, since one column holds only 64 KB.</summary>
internal static class RowBytes
{
    public const int PerColumn = 64_000;

    public static TableEntity Write(TableEntity row, byte[] bytes)
    {
        for (var from = 0; from < bytes.Length; from += PerColumn)
        {
            row[Column(from / PerColumn)] = bytes[from..Math.Min(bytes.Length, from + PerColumn)];
        }

        return row;
    }

    public static byte[] Read(TableEntity row)
    {
        using var whole = new MemoryStream();
        for (var part = 0; row[Column(part)] is byte[] bytes; part++)
        {
            whole.Write(bytes);
        }

        return whole.ToArray();
    }

    private static string Column(int part) => $"Part{part}";
}
