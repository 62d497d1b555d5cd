using System.Runtime.Versioning;
using CliWrap.Buffered;
using IdkS.Tests.Support;

namespace IdkS.Cli.Tests.Serving;

/// <summary>A script stands in for npm, so that an install can fail, or be counted, in no time.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class AzuritePackageTests : IDisposable
{
    private const string InstallsAFailingAzurite = """
        echo installed >> "$XDG_CACHE_HOME/installs"
        sleep 1
        mkdir -p node_modules/azurite/dist/src
        echo 'console.error("No room."); process.exit(1);' > node_modules/azurite/dist/src/azurite.js
        """;

    private readonly TempFolder _cache = new();

    public void Dispose() => _cache.Dispose();

    [Fact]
    public async Task Tools_that_start_together_install_once_and_report_an_emulator_that_does_not_start()
    {
        WriteNpm(InstallsAFailingAzurite);

        var results = await Task.WhenAll(ServeAsync("one"), ServeAsync("two"));

        Assert.Single(await File.ReadAllLinesAsync(_cache.PathOf("installs")));
        Assert.All(results, result => Assert.Matches(@"did not start:\s+No room\.\s+$", result.StandardError));
    }

    [Fact]
    public async Task A_failed_install_is_reported_and_not_mistaken_for_a_finished_one()
    {
        WriteNpm($"{InstallsAFailingAzurite}\necho 'The registry is down.' >&2\nexit 1");
        var failed = await ServeAsync("data");
        WriteNpm(InstallsAFailingAzurite);
        await ServeAsync("data");

        Assert.Equal(1, failed.ExitCode);
        Assert.Matches(@"npm could not install Azurite [\d.]+:\s+The registry is down\.", failed.StandardError);
        Assert.Equal(2, (await File.ReadAllLinesAsync(_cache.PathOf("installs"))).Length);
    }

    private void WriteNpm(string script)
    {
        File.WriteAllText(_cache.PathOf("npm"), $"#!/bin/sh\n{script}\n");
        File.SetUnixFileMode(_cache.PathOf("npm"), UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
    }

    private Task<BufferedCommandResult> ServeAsync(string data) =>
        IdksProcess.RunAsync(IdksProcess.Command("serve", "--port", "0", "--data", _cache.PathOf(data))
            .WithEnvironmentVariables(variables => variables
                .Set("XDG_CACHE_HOME", _cache.Path)
                .Set("PATH", $"{_cache.Path}:{Environment.GetEnvironmentVariable("PATH")}")));
}
