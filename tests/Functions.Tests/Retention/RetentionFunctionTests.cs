using IdkS.Tests.Support;
using IdkS.Tests.Support.Hosting;

namespace IdkS.Functions.Tests.Retention;

public sealed class RetentionFunctionTests
{
    [Fact]
    public async Task The_timer_deletes_only_what_is_past_retention()
    {
        await using var host = await FunctionsHost.StartAsync(await TestStorage.NewAccountAsync(), ("IdkS__RetentionDays", "5"));
        await host.DeliverAsync([new([], 0, PumpEvents.Start.AddDays(-10)), new([], 1, PumpEvents.Start)]);
        var before = await RejectsAsync();

        await host.FireTimerAsync("Retention");

        Assert.Equal([1, 0], before);
        Assert.Equal([1], await RejectsAsync());

        async Task<IEnumerable<int>> RejectsAsync() =>
            (await host.GetAsync("rejects"))["items"]!.AsArray().Select(reject => (int)reject!["sequence"]!);
    }
}
