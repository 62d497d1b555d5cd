using IdkS.Service.Settings;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.Extensions.Configuration;

namespace IdkS.Service.Notices;

/// <summary>Where the reader of a message finds the dashboard. It never comes from a request, and never holds a key.</summary>
internal sealed class DashboardAddress(ServiceSettings settings, IConfiguration configuration, IServer? server)
{
    private const string Path = "/api/dashboard";

    public string For(Receiver receiver)
    {
        string?[] urls = [receiver.Settings.DashboardUrl, settings.Webhook.DashboardUrl];
        if (Array.Find(urls, url => !string.IsNullOrWhiteSpace(url)) is { } given)
        {
            return new Uri(given).AbsoluteUri;
        }

        // The Functions host names itself, and under Core Tools it has no TLS. The worker's own server is private to that host.
        return Uri.TryCreate($"https://{configuration["WEBSITE_HOSTNAME"]}", UriKind.Absolute, out var host)
            ? $"{(host.IsLoopback ? "http" : "https")}://{host.Authority}{Path}"
            : server?.Features.Get<IServerAddressesFeature>()?.Addresses.FirstOrDefault() + Path;
    }
}
