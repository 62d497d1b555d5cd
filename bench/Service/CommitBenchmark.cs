using System.CommandLine;
using System.Diagnostics;
using Azure;
using Azure.Storage.Blobs.Models;
using IdkS.Cli.Serving;
using IdkS.Service.Storage.Account;
using IdkS.Tests.Support;
using IdkS.Tests.Support.Faults;

namespace IdkS.Bench.Service;

internal sealed class CommitBenchmark : IBenchmark
{
    private const int BatchSize = 100;
    private const int Unmeasured = 1000;
    private const int Measured = 2000;

    public Command Create()
    {
        var command = new Command("commit", "One stream in batches of 100, against bare conditional writes of its snapshot.");
        command.SetAction(async (_, cancellation) =>
        {
            MarkdownTable.Start("Azurite", "Bytes a write", "Bare writes/s", "Batches/s", "Events/s", "Against bare", "Added ms");
            await RunAsync("in memory", await TestStorage.NewAccountAsync());

            using var folder = new TempFolder();
            await using var onDisk = await Azurite.StartAsync(folder.Path, cancellation: cancellation);
            await RunAsync("on disk", onDisk.ConnectionString);
        });
        return command;
    }

    private static async Task RunAsync(string storage, string account)
    {
        await using var deployment = new Deployment(account);
        var (instance, hub) = (deployment.Start(), new HubPartition());
        await Workload.SeedAsync(instance, devices: 1);
        var bare = instance.Get<StorageAccount>().Blobs.GetBlobContainerClient(deployment.Blobs.Name).GetBlobClient("bare");
        ETag? version = null;

        // The two take turns, so that both meet the same machine and the same emulator.
        var (pipeline, writes) = (new Stopwatch(), new Stopwatch());
        var content = BinaryData.Empty;
        for (var round = 0; round < Unmeasured + Measured; round++)
        {
            if (round == Unmeasured)
            {
                pipeline.Reset();
                writes.Reset();
            }

            var batch = hub.Quiet(Workload.Device(0), BatchSize);
            instance.Network.Calls.Clear();
            pipeline.Start();
            await instance.IngestAsync(batch);
            pipeline.Stop();

            content = instance.Network.Calls.FirstOrDefault(call => call.IsSnapshotWrite) is { } snapshot
                ? new BinaryData(new byte[snapshot.BytesSent])
                : content;
            writes.Start();
            version = (await bare.UploadAsync(content, new BlobUploadOptions { Conditions = new() { IfMatch = version } })).Value.ETag;
            writes.Stop();
        }

        MarkdownTable.Row(
            storage,
            $"{content.Length:N0}",
            $"{Measured / writes.Elapsed.TotalSeconds:N0}",
            $"{Measured / pipeline.Elapsed.TotalSeconds:N0}",
            $"{Measured * BatchSize / pipeline.Elapsed.TotalSeconds:N0}",
            $"{writes.Elapsed / pipeline.Elapsed:P0}",
            $"{(pipeline.Elapsed - writes.Elapsed).TotalMilliseconds / Measured:0.00}");
    }
}
