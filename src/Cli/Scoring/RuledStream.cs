using IdkS.Service.Rules;
using IdkS.Telemetry.Files;

namespace IdkS.Cli.Scoring;

/// <summary>One stream of a file, judged as the service would judge it. The file's times stand in for the hub's.</summary>
internal sealed class RuledStream(Detector detector, StreamRules rules)
{
    private readonly Referee _referee = new();
    private Policy? _policy;
    private DateTimeOffset? _latest;

    public ScoredRow Score(FileRow row)
    {
        var reading = row.Reading;
        var policy = rules.At(reading.Time?.UtcDateTime, receivedAt: null);
        if (!ReferenceEquals(policy, _policy))
        {
            detector.Reconfigure((_policy = policy).Options);
        }

        var pause = (reading.Time - _latest)?.TotalSeconds ?? 0;
        _latest = pause < 0 ? _latest : reading.Time ?? _latest;
        var detected = detector.Observe(reading.Names, reading.Values, reading.Time, receivedAt: null);

        // A file has no watch, so the row that ends a pause raises what the watch would have.
        if (detected.Anomaly is null && policy.SilentAfterSeconds is { } allowed && pause > allowed)
        {
            detected = detected with { Anomaly = Referee.Silence(reading.Names[0], reading.Values[0], pause, allowed) };
        }

        var verdict = _referee.Judge(reading, detected, policy, isPauseNews: true, detector, now: null);
        return policy.IsMuted
            ? new(row, verdict.Normality, verdict.Score, Anomaly: null, detector) { Muted = verdict.Anomaly }
            : new(row, verdict.Normality, verdict.Score, verdict.Anomaly, detector);
    }
}
