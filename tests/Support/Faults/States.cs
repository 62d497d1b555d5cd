using IdkS.Service.Ingestion;
using IdkS.Service.Rules;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.State;
using IdkS.Telemetry;

namespace IdkS.Tests.Support.Faults;

internal static class States
{
    private static readonly EventDecoder Decoder = new(new());

    /// <summary>Takes events into a stream with no storage and no rules.</summary>
    public static void Learn(this StreamState state, IEnumerable<DeliveredEvent> events)
    {
        var batch = DecodedBatch.From(events, Decoder).Single();
        new Intake(state, RuleBook.Empty.For(state.Stream, state.Detector.Options), batch.Former, outagesOf: _ => [])
            .Take(batch.Streams[state.Stream]);
    }
}
