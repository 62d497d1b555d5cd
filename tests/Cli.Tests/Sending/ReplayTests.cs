using System.Diagnostics;
using System.Threading.Channels;
using IdkS.Cli.Sending;
using IdkS.Telemetry;
using IdkS.Tests.Support.Hosting;

namespace IdkS.Cli.Tests.Sending;

public sealed class ReplayTests : IAsyncDisposable
{
    private readonly LoopbackHub _hub = new();
    private readonly HubSender _sender;

    public ReplayTests() => _sender = new(HubAddress.Parse(_hub.ConnectionString)!);

    public async ValueTask DisposeAsync()
    {
        await _sender.DisposeAsync();
        _hub.Dispose();
    }

    [Fact]
    public async Task The_rate_is_a_ceiling()
    {
        var clock = Stopwatch.StartNew();

        await Replay.RunAsync(Readings.Counting(300, "pump").ToAsyncEnumerable(), _sender, rate: 200, CancellationToken.None);

        Assert.Equal(300, _hub.Events.Count);
        Assert.True(clock.Elapsed.TotalSeconds > 1.4, $"300 events at 200 a second took {clock.Elapsed}.");
    }

    [Fact]
    public async Task A_reading_from_a_slow_source_does_not_wait_for_the_next()
    {
        var pipe = Channel.CreateUnbounded<Reading>();
        var replay = Replay.RunAsync(pipe.Reader.ReadAllAsync(), _sender, rate: null, CancellationToken.None);

        pipe.Writer.TryWrite(Readings.Counting(1, "pump")[0]);
        await _hub.WaitForAsync(events: 1);

        Assert.False(replay.IsCompleted);
        pipe.Writer.Complete();
        await replay;
    }

    [Fact]
    public async Task A_bad_row_is_reported_after_every_row_before_it_is_sent()
    {
        var rows = Readings.Counting(8000, "pump")
            .Select((reading, index) => index < 7000 ? reading : throw new CommandException("Line 7001 is bad."));

        var failure = await Assert.ThrowsAsync<CommandException>(
            () => Replay.RunAsync(rows.ToAsyncEnumerable(), _sender, rate: null, CancellationToken.None));

        Assert.Equal(("Line 7001 is bad.", 7000), (failure.Message, _hub.Events.Count));
    }
}
