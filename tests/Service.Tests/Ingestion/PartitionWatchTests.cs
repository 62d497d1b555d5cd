using IdkS.Service.Ingestion;
using IdkS.Service.Storage.Formats;
using IdkS.Service.Storage.States;
using IdkS.Service.Streams.Silences;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Ingestion;

public sealed class PartitionWatchTests : ServiceTest
{
    /// <param name="history">
    /// SEQUENCE@MINUTE: <c>h</c> the hub takes an event, <c>s</c> it is stored.
    /// @MINUTE: a check finds it stalled (<c>!</c>) or not (<c>.</c>).
    /// </param>
    [Theory]
    [InlineData("h0@0 s0@0 .@5 .@900")] // Idle.
    [InlineData("h0@0 s0@0 .@5 h1@899 .@900 s1@899 .@905")] // A rare event, caught on its way.
    [InlineData("s0@0 h9@5 .@5 s9@5 h19@10 .@10 s19@10 h29@15 .@15 s29@15 h39@20 .@20")] // Busy, and always a little behind.
    [InlineData("s0@0 h9@5 .@5 h19@10 .@10 h29@16 !@16 s29@16 .@20")] // Blocked while events keep coming, then mended.
    [InlineData("s0@0 h9@5 .@5 s3@1 .@10 s6@3 h99@16 !@16")] // Moving, but too slowly.
    [InlineData("s0@0 h1@1 !@12")] // One event blocks it, and no other comes.
    [InlineData("h7@0 .@900 .@920 h8@921 .@925 !@935")] // No progress is known from before the first check.
    [InlineData(".@0 h0@1 .@5 !@15")] // The very first event blocks it.
    [InlineData("s9@0 h0@5 .@5 !@20 s0@5 .@25")] // The hub is recreated.
    [InlineData("h9@1 s9@1 s5@0 .@30")] // A former owner finishes late.
    public async Task A_partition_has_stalled_when_an_event_has_waited_too_long(string history)
    {
        PartitionReport.Mark last = null;
        foreach (var step in history.Split(' '))
        {
            var parts = step[1..].Split('@');
            var time = HubPartition.Start.AddMinutes(int.Parse(parts[1], provider: null));
            var (instance, sequence) = (StartAt(time), int.Parse($"0{parts[0]}", provider: null));
            if (step[0] == 'h')
            {
                last = new(sequence, time);
            }
            else if (step[0] == 's')
            {
                await instance.Get<ProgressStore>().AdvanceAsync(new("hub", "3", sequence, time), default);
            }
            else
            {
                await instance.Get<PartitionWatch>().CheckAsync([("0", null), ("3", last)], default);

                var report = await Instance.GetAsync("partitions");
                Assert.Equal([false, step[0] == '!'], report["items"].AsArray().Field<bool>("stalled"));
                Assert.Equal(time, (DateTime)report["checkedAt"]);
                Assert.Equal(step[0] == '!' ? 1 : 0, instance.Recorder.Named("PartitionStalled").Count);
                Assert.Single(instance.Recorder.Named("PartitionsChecked"));
            }
        }
    }

    [Fact]
    public async Task Progress_passes_rejects_but_not_a_batch_that_failed()
    {
        await Instance.DeliverAsync(Hub.Event(Hub.Body("a")), Hub.Event("bad"));
        Instance.Network.Faults = call => call.IsStateWrite ? Fault.Throttle : null;

        await Assert.ThrowsAnyAsync<Exception>(() => Instance.DeliverAsync(Hub.Quiet("a", 5)));

        Assert.Equal(1, (await Instance.Get<ProgressStore>().FindAsync("0", default))?.Sequence);
    }

    [Fact]
    public async Task A_damaged_report_is_replaced()
    {
        await WarmUpAsync("a");
        await Deployment.Blobs.UploadBlobAsync(BlobNames.Partitions, new BinaryData("{\"cut"));
        Assert.Equal("""{"checkedAt":null,"items":[]}""", (await Instance.GetAsync("partitions")).ToJsonString());

        await Instance.Get<PartitionWatch>().CheckAsync([("0", null)], default);

        Assert.Single((await Instance.GetAsync("partitions"))["items"].AsArray());
    }
}
