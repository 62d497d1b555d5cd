using System.Collections.Immutable;

namespace IdkS.Service.Rules;

/// <summary>What the settings and the rules together say of one stream at one time.</summary>
internal sealed record Policy(DetectorOptions Options)
{
    /// <summary>The names of the rules that hold.</summary>
    public ImmutableList<string?> Rules { get; private init; } = [];

    public bool IsMuted { get; private init; }

    /// <summary>Null for the main webhook.</summary>
    public string? Receiver { get; private init; }

    public double? SilentAfterSeconds { get; private init; }

    public ImmutableDictionary<string, Rule.Limit> Limits { get; private init; } = ImmutableDictionary<string, Rule.Limit>.Empty;

    private string? Group { get; init; }

    /// <param name="byFeatures">The group that the stream's features would put it in.</param>
    /// <returns>Null if it is in none.</returns>
    public string? GroupOf(string? byFeatures) => (Group ?? byFeatures) is { Length: > 0 } group ? group : null;

    /// <summary>The seconds that the stream may pause. Null while that is unknown.</summary>
    /// <param name="learnt">What its cadence allows.</param>
    /// <param name="normal">The longest pause that an operator has called normal.</param>
    public double? AllowedPause(double? learnt, double normal) =>
        (SilentAfterSeconds ?? learnt) is { } seconds ? Math.Max(seconds, normal) : null;

    /// <summary>Lays a stronger rule on top. Its lists add to the earlier ones, feature by feature and bound by bound.</summary>
    public Policy With(Rule rule) => this with
    {
        Rules = Rules.Add(rule.Name),
        Group = rule.Group ?? Group,
        Receiver = rule.Notify is null ? Receiver : rule.Notify is "" ? null : rule.Notify,
        IsMuted = rule.Mute ?? IsMuted,
        SilentAfterSeconds = rule.SilentAfterSeconds ?? SilentAfterSeconds,
        Limits = Limits.SetItems((rule.Limits ?? []).Select(limit => KeyValuePair.Create(limit.Feature, Over(limit)))),
        Options = Options with
        {
            Sensitivity = rule.Sensitivity ?? Options.Sensitivity,
            IsFrozen = !rule.Learn ?? Options.IsFrozen,
            Ignored = rule.Ignore?.Union(Options.Ignored).ToHashSet() ?? Options.Ignored,
            MinimumDeviations = rule.MinimumDeviations?.Select(least => KeyValuePair.Create(least.Feature, least.Value))
                .UnionBy(Options.MinimumDeviations, entry => entry.Key).ToDictionary() ?? Options.MinimumDeviations,
        },
    };

    private Rule.Limit Over(Rule.Limit limit) => Limits.TryGetValue(limit.Feature, out var weaker)
        ? limit with { Min = limit.Min ?? weaker.Min, Max = limit.Max ?? weaker.Max }
        : limit;
}
