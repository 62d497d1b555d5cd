namespace IdkS.Service.Settings;

/// <summary>Each stream's detector options: the defaults, then each prefix that fits from short to long, then its own id.</summary>
internal sealed class StreamOptions
{
    private readonly List<(StreamSettings Rule, Layer Layer)> _rules = [];
    private Layer _defaults = new(new(), ChosenStep: null);

    /// <exception cref="SettingsException">Some stream would get options that are not valid.</exception>
    public StreamOptions(DetectorSettings defaults, IReadOnlyDictionary<string, StreamSettings> streams)
    {
        SettingsException.Check($"{ServiceSettings.Section}:Detector", () => _defaults = _defaults.With(defaults));
        foreach (var (label, rule) in streams.OrderBy(stream => stream.Value.Prefix?.Length ?? int.MaxValue))
        {
            SettingsException.Check($"{ServiceSettings.Section}:Streams:{label}", () => Add(rule));
        }
    }

    public DetectorOptions For(string stream) => LayerOf(stream).Options;

    private Layer LayerOf(string stream) => _rules.FindLast(entry => entry.Rule.Covers(stream)).Layer ?? _defaults;

    private void Add(StreamSettings rule)
    {
        var target = (rule.Id, rule.Prefix) switch
        {
            ({ Length: > 0 } id, null) => id,
            (null, { Length: > 0 } prefix) => prefix,
            _ => throw new ArgumentException("It needs either an Id or a Prefix."),
        };
        if (_rules.Exists(entry => (entry.Rule.Id, entry.Rule.Prefix) == (rule.Id, rule.Prefix)))
        {
            throw new ArgumentException($"Another entry also names '{target}'.");
        }

        _rules.Add((rule, LayerOf(target).With(rule)));
    }

    private sealed record Layer(DetectorOptions Options, int? ChosenStep)
    {
        public Layer With(DetectorSettings changes) => new(changes.ApplyTo(Options, ChosenStep), changes.Step ?? ChosenStep);
    }
}
