using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using IdkS.Bench.Service;

namespace IdkS.Bench.Speed;

internal sealed class VersusBenchmark : IBenchmark
{
    public Command Create()
    {
        var (file, builds) = (new Argument<string>("FILE"), new Argument<string[]>("BUILDS") { Description = "Paths of idks.dll." });
        var runs = new Option<int>("--runs") { DefaultValueFactory = _ => 5 };
        var command =
            new Command("versus", "The median time of 'idks score' in builds that take turns. Linux only.") { file, builds, runs };
        command.SetAction(parsed =>
        {
            var results = (
                from run in Enumerable.Range(0, parsed.GetValue(runs))
                from build in parsed.GetRequiredValue(builds)
                group Score(build, parsed.GetRequiredValue(file)) by build into times
                select (
                    Build: times.Key,
                    Cpu: Workload.Quantile(times.Select(one => one.Cpu), 0.5),
                    Elapsed: Workload.Quantile(times.Select(one => one.Elapsed), 0.5))).ToList();
            MarkdownTable.Start("Build", "CPU s", "Of the first's", "Elapsed s", "Of the first's");
            foreach (var (build, cpu, elapsed) in results)
            {
                MarkdownTable.Row(
                    build, $"{cpu:0.00}", $"{cpu / results[0].Cpu:0.00}", $"{elapsed:0.00}", $"{elapsed / results[0].Elapsed:0.00}");
            }
        });
        return command;
    }

    private static (double Cpu, double Elapsed) Score(string build, string file)
    {
        var (before, started) = (ChildrenSeconds(), Stopwatch.GetTimestamp());
        using var process = Process.Start(new ProcessStartInfo("dotnet", [build, "score", file])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        var errors = process.StandardError.ReadToEndAsync();
        process.StandardOutput.BaseStream.CopyTo(Stream.Null);
        process.WaitForExit();
        return process.ExitCode == 0
            ? (ChildrenSeconds() - before, Stopwatch.GetElapsedTime(started).TotalSeconds)
            : throw new InvalidOperationException(errors.Result);
    }

    /// <summary>A process that has ended no longer tells its own time, but the kernel adds it to its parent's.</summary>
    private static double ChildrenSeconds() =>
        File.ReadAllText("/proc/self/stat").Split(')')[^1].Split(' ')[14..16].Sum(ticks =>
            int.Parse(ticks, CultureInfo.InvariantCulture)) / 100.0;
}
