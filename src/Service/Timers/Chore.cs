using IdkS.Service.Settings;

namespace IdkS.Service.Timers;

/// <summary>The work of one timer.</summary>
/// <param name="Name">Logs, the alert on timers and the API all use it.</param>
/// <param name="Patience">It is late once it has not finished for this long.</param>
internal sealed record Chore(string Name, TimeSpan Patience)
{
    public static Chore PartitionCheck { get; } = new(nameof(PartitionCheck), TimeSpan.FromMinutes(20));

    /// <summary>The local server's part of <see cref="PartitionCheck"/>, since it has no hub.</summary>
    public static Chore SilenceCheck { get; } = new(nameof(SilenceCheck), TimeSpan.FromMinutes(20));

    public static Chore Fleet { get; } = new(nameof(Fleet), TimeSpan.FromMinutes(20));

    public static Chore Retention { get; } = new(nameof(Retention), TimeSpan.FromHours(3));

    public static Chore NoticesTo(Receiver receiver) => new($"Notices{receiver.Key}", TimeSpan.FromMinutes(20));
}
