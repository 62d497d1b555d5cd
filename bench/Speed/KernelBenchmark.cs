using System.CommandLine;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace IdkS.Bench.Speed;

internal sealed class KernelBenchmark : IBenchmark
{
    public Command Create()
    {
        var command = new Command("kernel", "The distance kernel at each width, against a bare loop of the same instructions.");
        var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithWarmupCount(3).WithIterationCount(10);
        command.SetAction(_ => BenchmarkRunner.Run<DistanceKernel>(DefaultConfig.Instance.AddJob(job)).HasCriticalValidationErrors ? 1 : 0);
        return command;
    }
}
