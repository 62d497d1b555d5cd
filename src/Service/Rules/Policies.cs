using System.Runtime.InteropServices;

namespace IdkS.Service.Rules;

/// <summary>The policies of many streams under one set of rules. Each stream's rules are looked up once. Not thread-safe.</summary>
/// <param name="settingsOf">What the app's settings give a stream.</param>
internal sealed class Policies(RuleBook book, Func<string, DetectorOptions> settingsOf)
{
    private readonly Dictionary<string, StreamRules> _known = [];

    public RuleBook Book => book;

    public Policy At(string stream, DateTime? takenAt, DateTime? receivedAt) =>
        (CollectionsMarshal.GetValueRefOrAddDefault(_known, stream, out _) ??= book.For(stream, settingsOf(stream)))
            .At(takenAt, receivedAt);
}
