using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.State;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Streams;

public sealed class LedgerTests
{
    /// <param name="deliveries">Each is SEQUENCE@SECOND, after a plus if it is new and a minus if it is not.</param>
    [Theory]
    [InlineData("+0@0 +1@1 -0@0 -1@1 +5@2")]
    [InlineData("+0@7 +1@7 +2@7 -1@7 -2@7 +3@7")] // One enqueued time for a whole batch.
    [InlineData("+0@9 +1@5 +2@6 -0@9 -1@5 -2@6 +3@7")] // The broker's clock steps back.
    [InlineData("+8@1 +9@2 +0@5 -9@2 -0@5 +1@5 -8@1 +9@6")] // The hub is recreated.
    [InlineData("+9@2 +0@5 +1@4 -0@5 -1@4")] // It is recreated, and then the clock steps back.
    [InlineData("+3@1 +7@5 -3@1 -7@5")] // The new hub is already further on than the old one was.
    [InlineData("+9@1 +4@2 +0@3 -9@1 -4@2 +4@4")] // It is recreated twice.
    public void Each_event_is_new_once(string deliveries)
    {
        var ledger = Ledger.Empty();
        var verdicts = deliveries.Split(' ').Select(delivery =>
        {
            var position = new EventPosition("hub", "0", delivery[1] - '0', HubPartition.Start.AddSeconds(delivery[3] - '0'));
            return $"{(ledger.TryAdvance(position) ? '+' : '-')}{delivery[1..]}";
        });

        Assert.Equal(deliveries, string.Join(' ', verdicts));
    }

    [Fact]
    public void Positions_are_bounded_by_dropping_the_longest_silent()
    {
        var ledger = Ledger.Empty();
        var positions = Enumerable.Range(0, Ledger.MostPositions + 1)
            .Select(i => new EventPosition("hub", $"{i}", 0, HubPartition.Start.AddSeconds(i)))
            .ToList();

        Assert.All(positions, position => Assert.True(ledger.TryAdvance(position)));

        Assert.Equal(Ledger.MostPositions, ledger.Positions.Count);
        Assert.All(positions.Skip(1), position => Assert.False(ledger.TryAdvance(position)));
    }
}
