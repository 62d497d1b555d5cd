using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace IdkS.Cli.Serving;

/// <summary>A running storage emulator on free loopback ports. Disposing it waits until it has saved its data.</summary>
internal sealed partial class Azurite : IAsyncDisposable
{
    // The emulator's published account and key, which storage tools already know.
    private const string DefaultAccount = "devstoreaccount1";
    private const string DefaultKey = "Eby8vdM02xNOcqFlqUwJPLlmEtlCDXJ1OUzFT50uSRZ6IFsuFq2UVErCz4I6tq/K1SZFPTOtr/KBHBeksoGMGw==";

    private static readonly TimeSpan TimeToSave = TimeSpan.FromSeconds(30);

    private readonly Process _node;
    private readonly IDisposable? _folderLock;
    private readonly Task<string> _errors;
    private readonly Dictionary<string, string> _endpoints = [];

    private Azurite(Process node, IDisposable? folderLock)
    {
        (_node, _folderLock) = (node, folderLock);
        _errors = node.StandardError.ReadToEndAsync();
    }

    public string ConnectionString => ConnectionStringOf(DefaultAccount, DefaultKey);

    /// <param name="folder">Where the data lives, or null to keep it in memory.</param>
    /// <param name="accounts">Accounts to serve in place of the default one, as "name:key;name:key".</param>
    public static async Task<Azurite> StartAsync(string? folder, string? accounts = null, CancellationToken cancellation = default)
    {
        var script = await AzuritePackage.EnsureInstalledAsync(cancellation);
        var folderLock = folder is null ? null : Claim(folder);
        Azurite? azurite = null;
        try
        {
            azurite = new Azurite(Launch(script, folder, accounts), folderLock);
            await azurite.WaitUntilReadyAsync(cancellation);
            return azurite;
        }
        catch
        {
            await (azurite?.DisposeAsync() ?? ValueTask.CompletedTask);
            folderLock?.Dispose();
            throw;
        }
    }

    public string ConnectionStringOf(string account, string key) =>
        $"DefaultEndpointsProtocol=http;AccountName={account};AccountKey={key};"
        + string.Join(';', _endpoints.Select(service => $"{service.Key}Endpoint={service.Value}/{account}"));

    /// <summary>Completes when the emulator has ended, with what it wrote to standard error.</summary>
    public Task<string> WaitForExitAsync() => _errors;

    public async ValueTask DisposeAsync()
    {
        _node.StandardInput.Close();
        try
        {
            await _node.WaitForExitAsync().WaitAsync(TimeToSave);
        }
        catch (TimeoutException)
        {
            _node.Kill();
        }

        _node.Dispose();
        _folderLock?.Dispose();
    }

    // Two emulators in one folder would overwrite each other's files.
    private static IDisposable Claim(string folder)
    {
        try
        {
            Directory.CreateDirectory(folder);
            return FileLock.TryTake(Path.Combine(folder, "idks.lock"))
                ?? throw new CommandException(
                    $"The data folder {folder} is in use by another idks. Stop that one, or choose a folder with --data.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new CommandException($"Cannot use '{folder}' as the data folder: {error.Message}", error);
        }
    }

    private static Process Launch(string script, string? folder, string? accounts)
    {
        using var launcher = new StreamReader(typeof(Azurite).Assembly.GetManifestResourceStream("azurite-launcher.cjs")!);
        string[] services = ["blob", "queue", "table"];
        string[] persistence = folder is null ? ["--inMemoryPersistence"] : ["--location", Path.GetFullPath(folder)];
        var start = new ProcessStartInfo(
            "node",
            [
                "--eval", launcher.ReadToEnd(), "--", script, "--silent", "--skipApiVersionCheck", "--disableTelemetry", .. persistence,
                .. services.SelectMany(service => new[] { $"--{service}Host", "127.0.0.1", $"--{service}Port", "0" }),
            ])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["AZURITE_ACCOUNTS"] = accounts, ["AZURITE_DB"] = null },
        };

        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw AzuritePackage.NodeIsMissing("node", error);
        }
    }

    [GeneratedRegex(@"^Azurite (?<service>\w+) service is successfully listening at (?<address>\S+)")]
    private static partial Regex Listening();

    private async Task WaitUntilReadyAsync(CancellationToken cancellation)
    {
        while (await _node.StandardOutput.ReadLineAsync(cancellation) is { } line)
        {
            if (line == "ready")
            {
                _ = _node.StandardOutput.BaseStream.CopyToAsync(Stream.Null, CancellationToken.None);
                return;
            }

            if (Listening().Match(line) is { Success: true } match)
            {
                _endpoints[match.Groups["service"].Value] = match.Groups["address"].Value;
            }
        }

        cancellation.ThrowIfCancellationRequested();
        throw new CommandException(
            $"Azurite, which needs Node.js 20 or later, did not start:{Environment.NewLine}{(await _errors).Trim()}");
    }
}
