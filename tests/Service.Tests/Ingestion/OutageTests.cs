using IdkS.Service.Ingestion;
using IdkS.Service.Streams.Events;
using IdkS.Tests.Support.Faults;
using Microsoft.Extensions.Time.Testing;

namespace IdkS.Service.Tests.Ingestion;

/// <summary>A device that could not reach us has a gap in its own times, which the detector must not hold against it.</summary>
public sealed class OutageTests : ServiceTest
{
    private static readonly TimeSpan Gap = TimeSpan.FromDays(2);

    [Theory]
    [InlineData(true, true, 0)]
    [InlineData(true, false, 0)]
    [InlineData(false, false, 1)]
    public async Task A_gap_is_no_silence_if_the_hub_could_not_be_reached(bool wasOut, bool isCheckedSince, int anomalies)
    {
        var before = new HubPartition(secondsApart: 60).Quiet("a", 1000);
        var clock = new FakeTimeProvider(before[^1].Position.EnqueuedAt + (wasOut ? TimeSpan.Zero : Gap));
        Deployment.Clock = clock;
        var instance = Deployment.Start();
        await instance.DeliverAsync(before);
        await instance.Get<PartitionWatch>().CheckAsync([("0", null)], default);

        clock.Advance(wasOut ? Gap : TimeSpan.FromMinutes(2));
        await (isCheckedSince ? instance.Get<PartitionWatch>().CheckAsync([("0", null)], default) : Task.CompletedTask);
        var back = new DeliveredEvent(new("namespace/telemetry", "0", 1000, before[^1].Position.EnqueuedAt + Gap), before[0].Event);

        Assert.Equal(anomalies, (await instance.DeliverAsync(back)).Anomalies);
    }

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 1)]
    public async Task A_gap_is_no_silence_if_the_local_server_was_off(bool wasOff, int anomalies)
    {
        string Line(DateTime time) => Hub.Body("a").Replace("{", $$"""{"timestamp":"{{time:O}}",""");
        var (last, back) = (HubPartition.Start.AddMinutes(999), HubPartition.Start + Gap);
        await Instance.PostAsync(
            $"events?partition=0&sequence=0&enqueuedAt={last:O}",
            Enumerable.Range(0, 1000).Select(minute => Line(HubPartition.Start.AddMinutes(minute))));

        var answer = await (wasOff ? Deployment.Start() : Instance)
            .PostAsync($"events?partition=0&sequence=1000&enqueuedAt={back:O}", [Line(back)]);

        Assert.Equal(anomalies, (int)answer["anomalies"]);
    }
}
