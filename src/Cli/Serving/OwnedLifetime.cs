using Microsoft.Extensions.Hosting;

namespace IdkS.Cli.Serving;

/// <summary>Leaves Ctrl+C and SIGTERM to a web server's owner, which stops it by disposing it.</summary>
internal sealed class OwnedLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
