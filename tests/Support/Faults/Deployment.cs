using System.Collections.Concurrent;
using System.Security.Cryptography;
using Azure.Data.Tables;
using Azure.Storage.Blobs;
using IdkS.Service.Storage;
using IdkS.Service.Streams;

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
    /// <remarks>Outboxes are left out: they alone depend on where the last batch began.</remarks>
    public async Task<List<string>> DumpAsync()
    {
        var lines = new List<string>();
        var tables = new TableServiceClient(account);
        await foreach (var table in tables.QueryAsync())
        {
            await foreach (var row in tables.GetTableClient(table.Name).QueryAsync<TableEntity>())
            {
                lines.Add($"{table.Name} {row.PartitionKey} {row.RowKey} {row.GetString(StoredJson.Column)}");
            }
        }

        await foreach (var blob in Blobs.GetBlobsAsync())
        {
            var content = (await Blobs.GetBlobClient(blob.Name).DownloadContentAsync()).Value.Content;
            var isState = blob.Name.StartsWith("streams/", StringComparison.Ordinal);
            lines.Add($"{blob.Name} {(isState ? DescribeState(content) : Hash(content))}");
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

    private static string DescribeState(BinaryData blob)
    {
        var (ledger, detector) = StateFormat.Read(blob);
        ledger.Outbox = Outbox.Empty();
        return $"{detector.Readings} readings {Hash(detector.Save())} {StoredJson.Write(ledger)}";
    }

    private static string Hash(ReadOnlySpan<byte> content) => Convert.ToHexString(SHA256.HashData(content));
}
