using IdkS.Service.Notices;
using IdkS.Service.Settings;
using Microsoft.AspNetCore.Http;

namespace IdkS.Service.Api;

/// <summary>Posts a notice with no episodes, at once and only once, in the format and with the signature of real ones.</summary>
internal sealed class TestNoticeHandler(PostComposer composer, WebhookClient webhook, ServiceSettings settings)
{
    public async Task<IResult> PostAsync(HttpRequest _, CancellationToken cancellation)
    {
        var failure = settings.Webhook.IsOn
            ? (await webhook.SendAsync($"msg_test_{Guid.NewGuid():N}", composer.TestBody(), cancellation))?.Reason
            : "no webhook is set";
        return ApiJson.Ok(new { settings.Webhook.Format, Failure = failure });
    }
}
