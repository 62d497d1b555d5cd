using IdkS.Service.Notices;
using IdkS.Service.Settings;
using Microsoft.AspNetCore.Http;

namespace IdkS.Service.Api;

/// <summary>Posts a notice that tells of nothing to every receiver, in the format and with the signature of real ones.</summary>
internal sealed class TestNoticeHandler(Dispatchers dispatchers)
{
    public async Task<IResult> PostAsync(HttpRequest _, CancellationToken cancellation)
    {
        var failures = await Task.WhenAll(dispatchers.All.Select(async dispatcher =>
            await dispatcher.TestAsync(cancellation) is not { } reason ? null
            : dispatcher.Receiver.Name is { } name ? $"{name}: {reason}"
            : reason));
        var formats = dispatchers.All.Select(dispatcher => dispatcher.Receiver.Settings.Format).DefaultIfEmpty(WebhookSettings.Json);
        var failure = failures is [] ? "no webhook is set" : string.Join("; ", failures.OfType<string>());
        return ApiJson.Ok(new { Format = string.Join(" and ", formats.Distinct()), Failure = failure is "" ? null : failure });
    }
}
