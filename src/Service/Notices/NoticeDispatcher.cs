using IdkS.Service.Monitoring;
using IdkS.Service.Settings;
using IdkS.Service.Storage.Formats;
using IdkS.Service.Storage.Notices;
using IdkS.Service.Storage.Status;

namespace IdkS.Service.Notices;

/// <summary>Delivers notices to one receiver, at least once. A timer runs it, so ingestion never waits for a receiver.</summary>
/// <remarks>
/// A post is stored, then its notices are deleted, then it is sent, and it is deleted once it is taken. So a crash at any point leaves
/// either the notices or the post, and every attempt has the same id and body.
/// </remarks>
internal sealed class NoticeDispatcher(
    Receiver receiver,
    NoticeStore notices,
    PostStore posts,
    PostComposer composer,
    StatusStore status,
    TimeProvider clock,
    ServiceSignals signals) : IDisposable
{
    private const int MostPostsInRun = 20;

    /// <summary>No post is started after this long. With a receiver's patience, a run then ends before the timer's next.</summary>
    private static readonly TimeSpan Allowance = TimeSpan.FromSeconds(10);

    private readonly WebhookClient _webhook = new(receiver.Settings, clock);

    public Receiver Receiver => receiver;

    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    /// <summary>Ends at the first failure, so that a receiver in trouble gets one request a run.</summary>
    /// <param name="longestGathering">How long a notice may wait for others. A slow timer gathers by itself, and needs none.</param>
    public async Task RunAsync(TimeSpan longestGathering, CancellationToken cancellation)
    {
        // Posts written now could be in the wrong format, and would expire. Notices wait for as long as their episodes.
        if (receiver.Settings.FindFault() is { } fault)
        {
            throw new SettingsException(fault);
        }

        // What is queued during a run is left to the next, or a fleet's fault would be posted as it trickles in.
        var started = Now;
        for (var (count, more) = (0, true); more && count < MostPostsInRun && Now - started < Allowance; count++)
        {
            more = await NextAsync(started, longestGathering, cancellation) is { } post && await TryDeliverAsync(post, cancellation);
        }
    }

    /// <summary>Posts a notice that tells of nothing, at once and only once.</summary>
    /// <returns>Why it was not taken, or null if it was.</returns>
    public async Task<string?> TestAsync(CancellationToken cancellation) =>
        (await _webhook.SendAsync($"msg_test_{Guid.NewGuid():N}", composer.TestBody(receiver), cancellation))?.Reason;

    public void Dispose() => _webhook.Dispose();

    /// <summary>News goes before retries. But a post that was never tried goes first, since its notices may still be waiting.</summary>
    private async Task<Post?> NextAsync(DateTime now, TimeSpan longestGathering, CancellationToken cancellation)
    {
        var pending = await posts.ListAsync(receiver, cancellation);
        return pending.Exists(post => post.QuietUntil > now)
            ? null
            : pending.Find(post => post.Failures == 0 || post.Format != receiver.Settings.Format)
                ?? await composer.ComposeAsync(receiver, pending, now, longestGathering, cancellation)
                ?? pending.Where(post => post.DueAt <= now).MinBy(post => post.DueAt);
    }

    private async Task<bool> TryDeliverAsync(Post post, CancellationToken cancellation)
    {
        if (await posts.FindContentAsync(receiver, post, cancellation) is not { } content)
        {
            // Its deletion was cut short, or is another's.
            await posts.DeleteAsync(receiver, post, cancellation);
            return true;
        }

        if (post.Format != receiver.Settings.Format)
        {
            // The setting was mended, so the news is written anew.
            await notices.AddAsync(receiver, content.Notices, cancellation);
            await posts.DeleteAsync(receiver, post, cancellation);
            return true;
        }

        await notices.DeleteAsync(receiver, post is { Failures: 0, IsPart: false } ? content.Notices : [], cancellation);
        var failure = await _webhook.SendAsync(post.Id, content.Body, cancellation);

        // A receiver that was written for posts of the usual size may fail at a larger one in any way.
        var mayBeTooLarge = failure is not null && (failure.IsTooLarge || content.Body.Length > PostComposer.UsualBodyBytes);
        if (mayBeTooLarge && await composer.TrySplitAsync(receiver, post, content, cancellation))
        {
            await posts.DeleteAsync(receiver, post, cancellation);
            return true;
        }

        await status.NoteDeliveryAsync(receiver, failure?.Reason, cancellation);
        if (failure is not null)
        {
            await PostponeAsync(post, failure, cancellation);
            return false;
        }

        signals.PostDelivered(post.Id, post.Episodes);
        await posts.DeleteAsync(receiver, post, cancellation);
        return true;
    }

    private async Task PostponeAsync(Post post, WebhookClient.Failure failure, CancellationToken cancellation)
    {
        var age = Now - post.CreatedAt;
        signals.PostFailed(post.Id, age, failure.Reason);
        if (age < Schedule.Lifetime)
        {
            await posts.UpdateAsync(receiver, Schedule.AfterFailure(post, failure.RetryAfter, Now), cancellation);
        }
        else
        {
            signals.PostAbandoned(post.Id, post.Episodes);
            await posts.DeleteAsync(receiver, post, cancellation);
        }
    }
}
