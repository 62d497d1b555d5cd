using IdkS.Service.Settings;

namespace IdkS.Service.Timers;

/// <summary>The chores that a host runs, and so those whose absence is a failure.</summary>
/// <param name="StartedAt">When the host started, if its chores start with it. In Azure they have instances of their own.</param>
internal sealed record Roster(IReadOnlyList<Chore> Chores, DateTime? StartedAt)
{
    public static Roster InAzure(ServiceSettings settings) => new([Chore.PartitionCheck, .. Everywhere(settings), Chore.Retention], null);

    public static Roster Local(ServiceSettings settings, DateTime startedAt) =>
        new([Chore.SilenceCheck, .. Everywhere(settings)], startedAt);

    private static Chore[] Everywhere(ServiceSettings settings) => [Chore.Fleet, .. settings.Receivers().Select(Chore.NoticesTo)];
}
