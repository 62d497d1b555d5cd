using System.CommandLine;

namespace IdkS.Bench;

/// <summary>One subcommand of the benchmark program, which finds every implementation by itself.</summary>
internal interface IBenchmark
{
    Command Create();
}
