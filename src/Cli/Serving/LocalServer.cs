using System.Net;
using System.Net.Sockets;
using IdkS.Service;
using IdkS.Service.Api;
using IdkS.Service.Settings;
using IdkS.Service.Timers;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace IdkS.Cli.Serving;

/// <summary>The service on 127.0.0.1, with the Function app's pipeline and handlers.</summary>
internal sealed class LocalServer(WebApplication web, Azurite? emulator) : IAsyncDisposable
{
    private const string DashboardPath = "/api/dashboard";

    // A setting's name appears in the message about a bad value, so this one is named after the flag.
    private const string StorageSetting = "--storage";

    public Uri Address { get; } = new(web.Urls.Single());

    public Uri Dashboard => new(Address, DashboardPath);

    /// <summary>Null when the server uses an account of the user's.</summary>
    public Azurite? Emulator => emulator;

    public static async Task<LocalServer> StartAsync(ServerOptions options, CancellationToken cancellation = default)
    {
        var emulator = options.Storage is null ? await Azurite.StartAsync(options.DataFolder, cancellation: cancellation) : null;
        WebApplication? web = null;
        try
        {
            web = Build(options, options.Storage ?? emulator!.ConnectionString);
            await ListenAsync(web, options.Port, cancellation);
            return new LocalServer(web, emulator);
        }
        catch
        {
            await DisposeAsync(web, emulator);
            throw;
        }
    }

    /// <inheritdoc cref="Chores.ReplayAsync"/>
    public Task ReplayAsync(Func<Task> send, CancellationToken stop) => web.Services.GetRequiredService<Chores>().ReplayAsync(send, stop);

    /// <summary>Finishes the requests under way, then lets the emulator save its data.</summary>
    public async ValueTask DisposeAsync()
    {
        await web.StopAsync();
        await DisposeAsync(web, emulator);
    }

    private static async Task DisposeAsync(params IAsyncDisposable?[] parts)
    {
        foreach (var part in parts.OfType<IAsyncDisposable>())
        {
            await part.DisposeAsync();
        }
    }

    private static WebApplication Build(ServerOptions options, string storage)
    {
        // The default builder would also listen wherever a stray appsettings.json or ASPNETCORE_URLS says.
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, options.Port));
        builder.Logging.AddTerminalLog(options.LogLevel);
        builder.Services
            .AddRoutingCore()
            .AddProblemDetails()
            .AddSingleton<Chores>()
            .AddHostedService(provider => provider.GetRequiredService<Chores>())
            .AddSingleton(provider => Roster.Local(provider.GetRequiredService<ServiceSettings>(), DateTime.UtcNow))
            .AddSingleton<IHostLifetime, OwnedLifetime>()
            .Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(10));
        try
        {
            builder.Services.AddIdkS(new ConfigurationBuilder()
                .AddEnvironmentVariables()
                .AddInMemoryCollection(options.Settings)
                .AddInMemoryCollection([new("IdkS:Storage:Connection", StorageSetting), new(StorageSetting, storage)])
                .Build());
        }
        catch (SettingsException error)
        {
            throw new CommandException(error.Message, error);
        }

        var web = builder.Build();
        web.UseExceptionHandler().UseStatusCodePages().Use(LoopbackGuard.InvokeAsync);
        web.MapGet("/", context => Results.Redirect(DashboardPath).ExecuteAsync(context));
        web.MapIdkS();
        return web;
    }

    private static async Task ListenAsync(WebApplication web, int port, CancellationToken cancellation)
    {
        try
        {
            await web.StartAsync(cancellation);
        }
        catch (Exception error) when (error.GetBaseException() is SocketException refusal)
        {
            var cause = refusal.SocketErrorCode == SocketError.AddressAlreadyInUse ? "is in use" : $"cannot be opened ({refusal.Message})";
            throw new CommandException($"Port {port} {cause}. Choose another with --port.", error);
        }
    }
}
