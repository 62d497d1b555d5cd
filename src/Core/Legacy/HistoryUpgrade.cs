using IdkS.Readings;
using IdkS.Settings;
using IdkS.State;
using static IdkS.Legacy.Layouts;

namespace IdkS.Legacy;

/// <summary>Reads the settings and the stored readings of formats 1 to 4.</summary>
internal static class HistoryUpgrade
{
    /// <summary>Format 2 added features' types, and format 3 what rules say.</summary>
    public static DetectorOptions ReadOptions(ref StateReader old)
    {
        var today = new StateWriter(expectedBytes: 256);
        var start = old.Rest;
        Pass(ref old, "cccc" + "d" + "ccc");
        PassNamed(ref old, "d");
        if (old.Version > 1)
        {
            PassNamed(ref old, "c");
        }

        if (old.Version > 2)
        {
            PassNamed(ref old, "");
            Pass(ref old, "c");
        }

        today.Values(Since(start, old));
        today.Values<byte>(new byte[old.Version switch { 1 => 3, 2 => 2, _ => 0 }]);
        var reader = new StateReader(today.Finish());
        return OptionsFormat.Restore(ref reader);
    }

    /// <summary>Format 2 added times, absences and rates, format 4 the rows of faults, and format 5 a count of dropped readings.</summary>
    public static History ReadHistory(ref StateReader old, DetectorOptions options)
    {
        var today = new StateWriter(old.Rest.Length);
        var start = old.Count(0, long.MaxValue / 8);
        var end = old.Count(start, start + options.RowsHeld);
        var (rows, features, bitBytes) = ((int)(end - start), old.Count(0, History.MaxFeatures), (options.RowsHeld + 7) / 8);
        Array.ForEach([start, end, 0, features], today.Count);
        for (; features > 0; features--)
        {
            today.Values(PassFeature(ref old, rows, bitBytes));
            if (old.Version == 1)
            {
                today.Count(Math.Max(0, end - 1));
                today.Values<byte>(
                    [.. Enumerable.Repeat(byte.MaxValue, bitBytes - 1), (byte)(byte.MaxValue >> (-options.RowsHeld & 7)), 0]);
            }
        }

        today.Values(old.Version > 1 ? Pass(ref old, "c", rows) : new byte[rows]);
        today.Values(old.Version > 3 ? Pass(ref old, $"c{new string('b', bitBytes)}") : new byte[1 + bitBytes]);
        var (history, reader) = (new History(options.RowsHeld), today.Finish());
        var fields = new StateReader(reader);
        history.Restore(ref fields);
        return history;
    }

    private static void PassNamed(ref StateReader old, string layout)
    {
        for (var left = old.Length(0); left > 0; left--)
        {
            old.Text();
            Pass(ref old, layout);
        }
    }

    private static ReadOnlySpan<byte> PassFeature(ref StateReader old, int rows, int bitBytes, bool mayDerive = true)
    {
        var start = old.Rest;
        old.Text();
        Pass(ref old, "cddfff");
        old.Take(sizeof(float) * rows);
        if (old.Version > 1)
        {
            Pass(ref old, "c");
            old.Take(bitBytes);
            _ = old.Count(0, mayDerive ? 1 : 0) == 1 ? PassFeature(ref old, rows, bitBytes, mayDerive: false) : [];
        }

        return Since(start, old);
    }
}
