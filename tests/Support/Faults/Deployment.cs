using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using Azure.Data.Tables;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using IdkS.Service.Storage.Formats;
using IdkS.Service.Storage.States;
using IdkS.Service.Streams.Findings;

namespace IdkS.Tests.Support.Faults;

/// <summary>An empty storage account, and the instances of the service that run on it.</summary>
internal sealed class Deployment(string account) : IAsyncDisposable
{
    private readonly ConcurrentQueue<ServiceInstance> _instances = new();

    public string Account => account;

    /// <summary>For instances that start from now on, as are the two below.</summary>
    public Dictionary<string, string> Settings { get; } = [];

    public TimeProvider Clock { get; set; } = TimeProvider.System;

    /// <summary>How often the SDK sends a failed call again. With none, one fault does what a lasting one does in production.</summary>
    public int Retries { get; set; }

    public BlobContainerClient Blobs => new(account, "idks");

    public TableClient Heads => new(account, "idksheads");

    public IEnumerable<ServiceInstance> Instances => _instances;

    public static async Task<Deployment> CreateAsync() => new(await TestStorage.NewAccountAsync());

    /// <summary>With a model that is quick to run and to store.</summary>
    public static async Task<Deployment> CreateSmallAsync()
    {
        var deployment = await CreateAsync();
        deployment.Settings["IdkS:Detector:Window"] = "256";
        deployment.Settings["IdkS:Detector:Partitionings"] = "36";
        return deployment;
    }

    public ServiceInstance Start()
    {
        var instance = new ServiceInstance(this);
        _instances.Enqueue(instance);
        return instance;
    }

    public BlobClient StateOf(string stream) => Blobs.GetBlobClient(BlobNames.State(stream));

    /// <summary>Every row and blob, one a line, read past the service.</summary>
    /// <remarks>
    /// A stream's head and snapshot make one line. Where one ends and the other begins is left out, and so are the outboxes,
    /// copies, the fleet's inbox and its state: they alone depend on the batches.
    /// </remarks>
    public async Task<List<string>> DumpAsync()
    {
        var lines = new List<string>();
        var tables = new TableServiceClient(account);
        await foreach (var table in tables.QueryAsync().Where(table => table.Name is not ("idksheads" or "idkscopies" or "idksinbox")))
        {
            await foreach (var row in tables.GetTableClient(table.Name).QueryAsync<TableEntity>().Where(row => row.PartitionKey != "fleet"))
            {
                var json = row.GetString(StoredJson.Column) ?? Encoding.ASCII.GetString(RowBytes.Read(row));
                lines.Add($"{table.Name} {row.PartitionKey} {row.RowKey} {json}{row.GetString(nameof(EpisodeRecord.Incident))}");
            }
        }

        await foreach (var blob in Blobs.GetBlobsAsync().Where(one => !one.Name.Contains(FrailStream.Prefix) && one.Name != BlobNames.Fleet))
        {
            var content = (await Blobs.GetBlobClient(blob.Name).DownloadContentAsync()).Value;
            var isState = blob.Name.StartsWith("streams/", StringComparison.Ordinal);
            lines.Add($"{blob.Name} {(isState ? await DescribeStateAsync(blob.Name, content) : Hash(content.Content))}");
        }

        lines.Sort(StringComparer.Ordinal);
        return lines;
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var instance in _instances)
        {
            await instance.DisposeAsync();
        }
    }

    private async Task<string> DescribeStateAsync(string name, BlobDownloadResult snapshot)
    {
        var head = await Heads.GetEntityAsync<TableEntity>(BlobNames.NameIn(name), BlobNames.NameIn(name));
        StateFormat.Read(snapshot.Content, out var saved);
        var state = new StoredStream(name, head, Snapshot.Of(snapshot), Detector.Load(saved).Options).State;
        (state.Ledger.Outbox, state.Ledger.Generation) = (Outbox.Empty(), 0);
        return $"{state.Detector.Readings} readings {Hash(state.Detector.Save())} {StoredJson.Write(state.Ledger)}";
    }

    private static string Hash(ReadOnlySpan<byte> content) => Convert.ToHexString(SHA256.HashData(content));
}
