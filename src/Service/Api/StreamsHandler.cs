using IdkS.Service.Answers;
using IdkS.Service.Rules;
using IdkS.Service.Settings;
using IdkS.Service.Storage;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Formats;
using IdkS.Service.Storage.States;
using IdkS.Service.Streams.Silences;
using IdkS.Service.Streams.State;
using IdkS.Telemetry;
using Microsoft.AspNetCore.Http;

namespace IdkS.Service.Api;

/// <summary>Reads come from storage, never from the warm cache: in Azure, other instances do the learning.</summary>
internal sealed class StreamsHandler(
    StateStore states, StreamDirectory directory, Forgetting forgetting, RuleStore rules, StreamOptions options, TimeProvider clock)
{
    public async Task<IResult> ListAsync(HttpRequest request, CancellationToken cancellation)
    {
        var prefix = request.Query.Text("prefix", Limits.IdLength) ?? "";
        var paging = new Paging(request.Query, $"streams {prefix}");
        var (items, next) = await directory.ListAsync(prefix, paging.Start, paging.Limit, cancellation);
        var (policies, now) = (new Policies(await rules.CurrentAsync(cancellation), options.For), clock.GetUtcNow().UtcDateTime);
        return paging.Ok(
            items.Select(stream => stream with { Group = policies.At(stream.Id, takenAt: null, now).GroupOf(stream.Group) }), next);
    }

    public async Task<IResult> GetAsync(HttpRequest request, CancellationToken cancellation)
    {
        var state = await FindAsync(request, cancellation);
        var book = await rules.CurrentAsync(cancellation);
        var policy = book.For(state.Stream, options.For(state.Stream)).At(takenAt: null, clock.GetUtcNow().UtcDateTime);

        // This copy is never saved, so it can show what the next reading will meet.
        state.Detector.Reconfigure(policy.Options);
        var (summary, detector) = (StreamSummary.Of(state), state.Detector);
        var missing = detector.MissingFeatures;
        return ApiJson.Ok(new
        {
            summary.Id,
            summary.Status,
            summary.Readings,
            summary.WarmUpReadings,
            summary.LastReceivedAt,
            summary.LastAnomalyAt,
            summary.Mixed,
            state.Ledger.Naming?.Split,
            summary.Silent,
            Group = policy.GroupOf(summary.Group),
            SilentAfterSeconds =
                Pulse.Of(state.Stream, state.Ledger) is { } pulse ? policy.AllowedPause(pulse.Patience, pulse.NormalPause) : null,
            policy.Rules,
            state.Ledger.LearningSince,
            Features = detector.Features.Zip(detector.LastValues, detector.FeatureTypes).Select(feature => new
            {
                Name = feature.First,
                Last = Finite(feature.Second),
                Type = feature.Third,
                Missing = missing.Contains(feature.First),
            }),
            Settings = detector.Options,
        });
    }

    public async Task<IResult> GetWindowAsync(HttpRequest request, CancellationToken cancellation)
    {
        var wantsImplied = request.Query.Flag("implied");
        var state = await FindAsync(request, cancellation);
        var (window, implied) = (state.Detector.Snapshot(), wantsImplied ? state.Detector.ImpliedInWindow() : []);
        return ApiJson.Ok(new
        {
            Id = state.Stream,
            window.FirstReading,
            Features = window.Features.Select((name, index) => new
            {
                Name = name,
                Values = window.Values[index].Select(Finite),
                Implied = implied.ElementAtOrDefault(index)?.Select(Finite),
            }),
            Times = window.Times.Select(time => time?.UtcDateTime),
            Scores = window.Scores.Select(Finite),
            Anomalies = window.Anomalies.Index().Where(mark => mark.Item).Select(mark => window.FirstReading + mark.Index),
        });
    }

    public async Task<IResult> ForgetAsync(HttpRequest request, CancellationToken cancellation)
    {
        var (stream, retires) = (IdIn(request), request.Query.Flag("forget"));
        var isKnown = await (retires ? forgetting.RetireAsync(stream, cancellation) : forgetting.RelearnAsync(stream, cancellation));
        return isKnown ? Results.NoContent() : throw Unknown(stream);
    }

    /// <summary>Retires a page of streams, so that a request has a bounded cost.</summary>
    public async Task<IResult> RetireAsync(HttpRequest request, CancellationToken cancellation)
    {
        var prefix = request.Query.Required("prefix", Limits.IdLength);
        var paging = new Paging(request.Query, $"streams {prefix}");
        var (items, next) = request.Query.Flag("forget")
            ? await directory.ListAsync(prefix, paging.Start, paging.Limit, cancellation)
            : throw Query.Bad("forget", "must be true, since this retires the streams for good");
        await Parallel.ForEachAsync(
            items, StorageCalls.Concurrently(cancellation), async (one, token) => await forgetting.RetireAsync(one.Id, token));
        return paging.Ok(items.Select(stream => stream.Id), next);
    }

    private async Task<StreamState> FindAsync(HttpRequest request, CancellationToken cancellation)
    {
        var stream = IdIn(request);
        try
        {
            return await states.FindAsync(stream, cancellation) ?? throw Unknown(stream);
        }
        catch (InvalidDataException)
        {
            throw new BadHttpRequestException(
                $"The state of stream '{stream}' is damaged. Its next event, or a DELETE, sets the damage aside.",
                StatusCodes.Status409Conflict);
        }
    }

    private static string IdIn(HttpRequest request) => request.Query.Required("id", Limits.IdLength);

    private static BadHttpRequestException Unknown(string stream) => new($"There is no stream '{stream}'.", StatusCodes.Status404NotFound);

    private static double? Finite(double value) => double.IsFinite(value) ? value : null;
}
