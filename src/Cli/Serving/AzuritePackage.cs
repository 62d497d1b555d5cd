using System.ComponentModel;
using CliWrap;
using CliWrap.Buffered;

namespace IdkS.Cli.Serving;

/// <summary>The pinned Azurite package in the user's cache, which npm fills on first use.</summary>
internal static class AzuritePackage
{
    private const string Version = "3.37.0";

    private static string Home =>
        Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify);

    private static string Cache => Path.Combine(
        Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { Length: > 0 } chosen ? chosen
        : OperatingSystem.IsWindows() ? Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData)
        : Path.Combine(Home, ".cache"),
        "idks");

    /// <returns>The path of Azurite's main script.</returns>
    public static async Task<string> EnsureInstalledAsync(CancellationToken cancellation)
    {
        var folder = Path.GetFullPath(Path.Combine(Cache, $"azurite-{Version}"));
        var script = Path.Combine(folder, "node_modules", "azurite", "dist", "src", "azurite.js");
        if (File.Exists(script))
        {
            return script;
        }

        try
        {
            Directory.CreateDirectory(Cache);
            using var onlyInstaller = await FileLock.TakeAsync($"{folder}.lock", cancellation);
            if (!File.Exists(script))
            {
                await InstallAsync(folder, cancellation);
            }

            return script;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new CommandException(
                $"Cannot install Azurite in {folder}: {error.Message} Set XDG_CACHE_HOME to use another folder.",
                error);
        }
    }

    public static CommandException NodeIsMissing(string program, Exception cause) => new(
        $"'{program}' was not found. The storage emulator, Azurite, needs Node.js 20 or later with npm: "
        + "install it from https://nodejs.org, or pass --storage with the connection string of a storage account.",
        cause);

    // Installs beside the folder and then renames, so that an interrupted install never looks complete.
    private static async Task InstallAsync(string folder, CancellationToken cancellation)
    {
        var unfinished = $"{folder}.partial";
        Delete(unfinished);
        Directory.CreateDirectory(unfinished);
        Console.Error.WriteLine(
            $"Installing the storage emulator, Azurite {Version}, in {folder}. This happens once and takes about a minute.");

        var npm = await RunNpmAsync(unfinished, cancellation);
        if (!npm.IsSuccess)
        {
            throw new CommandException($"npm could not install Azurite {Version}:{Environment.NewLine}{npm.StandardError.Trim()}");
        }

        Delete(folder);
        Directory.Move(unfinished, folder);
    }

    private static async Task<BufferedCommandResult> RunNpmAsync(string folder, CancellationToken cancellation)
    {
        try
        {
            return await CliWrap.Cli.Wrap("npm")
                .WithArguments($"install azurite@{Version} --prefix . --ignore-scripts --no-audit --no-fund --loglevel=error")
                .WithWorkingDirectory(folder)
                .WithValidation(CommandResultValidation.None)
                .ExecuteBufferedAsync(cancellation);
        }
        catch (Win32Exception error)
        {
            throw NodeIsMissing("npm", error);
        }
    }

    private static void Delete(string folder)
    {
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }
    }
}
