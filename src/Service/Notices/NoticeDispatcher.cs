using IdkS.Service.Monitoring;
using IdkS.Service.Settings;
using IdkS.Service.Storage.Formats;
using IdkS.Service.Storage.Notices;
using IdkS.Service.Storage.Status;

namespace IdkS.Service.Notices;

/// <summary>Delivers notices to the webhook, at least once. A timer runs it, so ingestion never waits for a receiver.</summary>
/// <remarks>
/// A post is stored, then its notices are deleted, then it is sent, and it is deleted once it is taken. So a crash at any point leaves
/// either the notices or the post, and every attempt has the same id and body.
/// </remarks>
internal sealed class NoticeDispatcher(
    NoticeStore notices,
    PostStore posts,
    PostComposer composer,
    WebhookClient webhook,
    StatusStore status,
    ServiceSettings settings,
    TimeProvider clock,
    ServiceSignals signals)
{
    /// <summary>The webhook's name among the stored deliveries.</summary>
    public const string Receiver = "webhook";

    private const int MostPostsInRun = 20;

    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    /// <summary>Ends at the first failure, so that a receiver in trouble gets one request a run.</summary>
    /// <param name="longestGathering">How long a notice may wait for others. A slow timer gathers by itself, and needs none.</param>
    public async Task RunAsync(TimeSpan longestGathering, CancellationToken cancellation)
    {
        // Posts written now could be in the wrong format, and would expire. Notices wait for as long as their episodes.
        if (settings.Webhook.IsOn && settings.Webhook.FindFault() is { } fault)
        {
            throw new SettingsException(fault);
        }

        // What is queued during a run is left to the next, or a fleet's fault would be posted as it trickles in.
        var started = Now;
        for (var (count, more) = (0, settings.Webhook.IsOn); more && count < MostPostsInRun; count++)
        {
            more = await NextAsync(started, longestGathering, cancellation) is { } post && await TryDeliverAsync(post, cancellation);
        }
    }

    /// <summary>News goes before retries. But a post that was never tried goes first, since its notices may still be waiting.</summary>
    private async Task<Post?> NextAsync(DateTime now, TimeSpan longestGathering, CancellationToken cancellation)
    {
        var pending = await posts.ListAsync(cancellation);
        return pending.Exists(post => post.QuietUntil > now)
            ? null
            : pending.Find(post => post.Failures == 0 || post.Format != settings.Webhook.Format)
                ?? await composer.ComposeAsync(pending, now, longestGathering, cancellation)
                ?? pending.Where(post => post.DueAt <= now).MinBy(post => post.DueAt);
    }

    private async Task<bool> TryDeliverAsync(Post post, CancellationToken cancellation)
    {
        if (await posts.FindContentAsync(post, cancellation) is not { } content)
        {
            return true;
        }

        if (post.Format != settings.Webhook.Format)
        {
            // The setting was mended, so the news is written anew.
            await notices.AddAsync(content.Notices, cancellation);
            await posts.DeleteAsync(post, cancellation);
            return true;
        }

        await notices.DeleteAsync(post.Failures == 0 ? content.Notices : [], cancellation);
        var failure = await webhook.SendAsync(post.Id, content.Body, cancellation);
        if (failure is { IsTooLarge: true } && post.Episodes > 1)
        {
            await composer.SplitAsync(post, content, cancellation);
            await posts.DeleteAsync(post, cancellation);
            return true;
        }

        await status.NoteDeliveryAsync(Receiver, failure?.Reason, cancellation);
        if (failure is not null)
        {
            await PostponeAsync(post, failure, cancellation);
            return false;
        }

        signals.PostDelivered(post.Id, post.Episodes);
        await posts.DeleteAsync(post, cancellation);
        return true;
    }

    private async Task PostponeAsync(Post post, WebhookClient.Failure failure, CancellationToken cancellation)
    {
        var age = Now - post.CreatedAt;
        signals.PostFailed(post.Id, age, failure.Reason);
        if (age < Schedule.Lifetime)
        {
            await posts.UpdateAsync(Schedule.AfterFailure(post, failure.RetryAfter, Now), cancellation);
        }
        else
        {
            signals.PostAbandoned(post.Id, post.Episodes);
            await posts.DeleteAsync(post, cancellation);
        }
    }
}
