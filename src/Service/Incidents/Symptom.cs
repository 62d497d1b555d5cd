namespace IdkS.Service.Incidents;

/// <summary>What a feature did, as far as devices can be said to have done the same.</summary>
internal enum Way
{
    Rose,
    Fell,
    AbovePeers,
    BelowPeers,
    Noisy,
    Calm,
    Reset,
    Stuck,
    Missing,
    Silent,
}

/// <param name="Feature">Empty for a silence.</param>
internal readonly record struct Symptom(string Feature, Way Way)
{
    /// <summary>A lesser cause is noise that happened to be high, and would tie unrelated faults together.</summary>
    private const double LeastShare = 0.2;

    /// <summary>The first is that of its main cause.</summary>
    public static Symptom[] AllOf(Anomaly anomaly) => anomaly.Kind == AnomalyKind.Silent
        ? [new("", Way.Silent)]
        : [.. anomaly.Features.Where((cause, rank) => rank == 0 || cause.Share >= LeastShare).Select(cause => Of(anomaly.Kind, cause))];

    /// <summary>Whether a device's own alarm and its peers' verdict can be of one fault.</summary>
    public bool Agrees(Symptom ofPeers) => Feature == ofPeers.Feature && Way != (ofPeers.Way == Way.AbovePeers ? Way.Fell : Way.Rose);

    /// <summary>An incident's title, where several devices have this symptom.</summary>
    /// <param name="devices">How many, in words.</param>
    /// <param name="worst">The one of them with the most severe episode.</param>
    public string Describe(string devices, string worst) => Way switch
    {
        Way.Silent => $"{devices} went silent together.",
        Way.Rose => $"{Feature} rose on {devices} together, most on {worst}.",
        Way.Fell => $"{Feature} fell on {devices} together, most on {worst}.",
        Way.AbovePeers => $"{Feature} is higher than their peers imply on {devices}, most on {worst}.",
        Way.BelowPeers => $"{Feature} is lower than their peers imply on {devices}, most on {worst}.",
        Way.Noisy => $"{Feature} varies much more than usual on {devices}, most on {worst}.",
        Way.Calm => $"{Feature} varies much less than usual on {devices}.",
        Way.Reset => $"{Feature} should only count up, but fell on {devices} together.",
        Way.Stuck => $"{Feature} is stuck on {devices}.",
        _ => $"{Feature} has stopped arriving from {devices}.",
    };

    private static Symptom Of(AnomalyKind kind, Contribution cause) => new(cause.Name, kind switch
    {
        AnomalyKind.Peers => cause.Value > cause.Expected ? Way.AbovePeers : Way.BelowPeers,
        AnomalyKind.Noisy => Way.Noisy,
        AnomalyKind.Calm => Way.Calm,
        AnomalyKind.Reset => Way.Reset,
        AnomalyKind.Stuck => Way.Stuck,
        AnomalyKind.Missing => Way.Missing,
        _ => cause.Value > cause.Expected ? Way.Rose : Way.Fell,
    });
}
