using IdkS.Telemetry;

namespace IdkS.Service.Streams.State;

/// <summary>What a stream has found out about the words beside its values. It is a stored format.</summary>
internal sealed class Naming
{
    public WordWatch Watch { get; set; } = new();

    /// <summary>The features that have taken values which the decoder names otherwise, and so may mix signals.</summary>
    public string[] Pooled { get; set; } = [];

    /// <summary>A young stream's readings as the decoder named them, to learn again if the words turn out to be signals.</summary>
    public List<HeldReading> Held { get; set; } = [];

    public Split? Split { get; set; }
}

internal sealed record HeldReading(string[] Names, double[] Values, DateTimeOffset? Time, DateTime ReceivedAt);

/// <summary>A stream's feature held several signals, which have had names of their own since.</summary>
/// <param name="Relearnt">Whether the model, having learnt the mix, started afresh.</param>
internal sealed record Split(DateTime At, string Feature, bool Relearnt);
