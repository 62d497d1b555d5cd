using IdkS.Time;

namespace IdkS.Service.Rules;

/// <summary>An operator's word on some streams. What it leaves null is left to other rules, and then to the settings.</summary>
internal sealed record Rule
{
    public string? Name { get; init; }

    /// <summary>Stands for the rule's content, so that an editor can tell whether someone else has changed it.</summary>
    public string? Etag { get; init; }

    public string? Stream { get; init; }

    public string? Prefix { get; init; }

    public DateTime? From { get; init; }

    public DateTime? Until { get; init; }

    public Recurrence? Every { get; init; }

    /// <summary>Empty for no group at all.</summary>
    public string? Group { get; init; }

    /// <summary>The name of a receiver; empty for the main webhook.</summary>
    public string? Notify { get; init; }

    public bool? Mute { get; init; }

    public bool? Learn { get; init; }

    public Sensitivity? Sensitivity { get; init; }

    public IReadOnlyList<string>? Ignore { get; init; }

    public double? SilentAfterSeconds { get; init; }

    public IReadOnlyList<Limit>? Limits { get; init; }

    public IReadOnlyList<MinimumDeviation>? MinimumDeviations { get; init; }

    public bool HasPeriod() => From is not null || Until is not null || Every is not null;

    /// <summary>
    /// A backlog was taken in a period and received after it, so either time counts. But a period with an open end goes by the hub's
    /// alone, or it would hold for ever on a device whose clock is wrong.
    /// </summary>
    public bool HoldsAt(DateTime? takenAt, DateTime? receivedAt) =>
        ((From ?? Until) is null || Contains(receivedAt ?? takenAt) || (From is not null && Until is not null && Contains(takenAt)))
        && (Every is null || Every.Contains(receivedAt) || (Clock.IsPlausible(takenAt, receivedAt) && Every.Contains(takenAt)));

    private bool Contains(DateTime? time) => time is not null && !(time < From) && !(time >= Until);

    internal sealed record Limit(string Feature, double? Min, double? Max);

    internal sealed record MinimumDeviation(string Feature, double Value);
}
