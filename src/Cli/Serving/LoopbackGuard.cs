using Microsoft.AspNetCore.Http;

namespace IdkS.Cli.Serving;

/// <summary>
/// The local server asks for no key, so web pages must not be able to use it through the user's browser: not from another
/// origin, nor by pointing a name of their own at 127.0.0.1.
/// </summary>
internal static class LoopbackGuard
{
    private static readonly string[] LoopbackNames = ["127.0.0.1", "localhost", "[::1]"];

    public static Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        var (host, origins) = (context.Request.Host, context.Request.Headers.Origin);
        var refusal =
            !IsLoopback(host.Host) ? "The Host header must be 127.0.0.1 or localhost."
            : !origins.All(origin => IsOwnOrigin(origin, host)) ? "The Origin header must be this server's own."
            : null;
        return refusal is null ? next(context) : Results.Problem(refusal, statusCode: StatusCodes.Status403Forbidden).ExecuteAsync(context);
    }

    private static bool IsLoopback(string name) => LoopbackNames.Contains(name, StringComparer.OrdinalIgnoreCase);

    // The port is the one that the browser used, which differs from the server's behind a tunnel.
    private static bool IsOwnOrigin(string? origin, HostString host) =>
        Uri.TryCreate(origin, UriKind.Absolute, out var uri)
        && uri.Scheme == Uri.UriSchemeHttp
        && IsLoopback(uri.Host)
        && uri.Port == (host.Port ?? 80);
}
