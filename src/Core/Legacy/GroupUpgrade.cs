using System.Runtime.InteropServices;
using IdkS.State;
using static IdkS.Legacy.Layouts;

namespace IdkS.Legacy;

/// <summary>Writes a group of format 4 in today's format. A track counted a fault's rounds, and now knows when it began.</summary>
internal static class GroupUpgrade
{
    private const int TrackBytes = 108, AgeAt = 82, LastSecondAt = 96;

    public static void Copy(ref StateReader old, StateWriter today)
    {
        var start = old.Rest;
        Pass(ref old, "ccd" + "cc");
        Pass(ref old, "c", old.Length(0));
        for (var comparisons = old.Length(0); comparisons > 0; comparisons--)
        {
            old.Text();
            Pass(ref old, "cccdd");
        }

        today.Values(Since(start, old));
        for (var members = today.Length(old.Length(0)); members > 0; members--)
        {
            today.Text(old.Text());
            today.Values(Pass(ref old, "c"));
            var interval = old.Finite();
            today.Value(interval);
            for (var tracks = today.Length(old.Length(0)); tracks > 0; tracks--)
            {
                var track = old.Take(TrackBytes);
                today.Values(track);
                today.Value(MemoryMarshal.Read<long>(track[LastSecondAt..]) - (long)(MemoryMarshal.Read<short>(track[AgeAt..]) * interval));
                today.Value(0);
            }

            today.Block(old.Block());
        }
    }
}
