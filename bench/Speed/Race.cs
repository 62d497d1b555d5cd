using System.Diagnostics;

namespace IdkS.Bench.Speed;

/// <summary>Times rivals in turns, so that all meet the same machine, and keeps each one's median.</summary>
internal static class Race
{
    private const int Rounds = 7;

    private static readonly TimeSpan WarmUp = TimeSpan.FromMilliseconds(600);

    public static double[] Seconds(params Action[] rivals)
    {
        foreach (var rival in rivals)
        {
            for (var clock = Stopwatch.StartNew(); clock.Elapsed < WarmUp;)
            {
                rival();
            }
        }

        var rounds = Enumerable.Range(0, Rounds).Select(_ => rivals.Select(Time).ToArray()).ToArray();
        return [.. rivals.Select((_, index) => rounds.Select(round => round[index]).Order().ElementAt(Rounds / 2))];
    }

    private static double Time(Action action)
    {
        var start = Stopwatch.GetTimestamp();
        action();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }
}
