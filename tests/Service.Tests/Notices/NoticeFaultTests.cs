using IdkS.Service.Storage.Account;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Notices;

/// <summary>Breaks each call to the table of notices in turn, on the way from a commit to a post that is taken at its second try.</summary>
public sealed class NoticeFaultTests
{
    private static readonly Lazy<Task<List<string>>> FaultFree = new(() => RunAsync(_ => null));

    [Theory]
    [InlineData(nameof(Fault.FailBefore))]
    [InlineData(nameof(Fault.ApplyThen412))]
    [InlineData(nameof(Fault.Cancel))]
    [InlineData(nameof(Fault.CrashAfter))]
    public async Task After_a_fault_at_any_call_the_episode_is_posted_under_one_id(string fault)
    {
        // A read changes nothing, so one way of failing it stands for all.
        var victims = (await FaultFree.Value).Index().Where(call => fault is nameof(Fault.FailBefore) || !call.Item.StartsWith('G'));

        Assert.NotEmpty(victims);
        await Parallel.ForEachAsync(victims, async (victim, _) =>
            Assert.True((await RunAsync(index => index == victim.Index ? Enum.Parse<Fault>(fault) : null)).Count > victim.Index));
    }

    /// <returns>The calls to the table.</returns>
    private static async Task<List<string>> RunAsync(Func<int, Fault?> faults)
    {
        await using var webhook = await Webhook.StartAsync();
        var (receiver, calls) = (webhook.Receiver, new List<string>());
        receiver.Answer = (_, response) => Task.FromResult(response.StatusCode = receiver.Requests.Count == 1 ? 503 : 200);
        Fault? Break(StorageCall call)
        {
            if (!call.Target.StartsWith("idksnotices", StringComparison.Ordinal))
            {
                return null;
            }

            calls.Add($"{call}");
            return faults(calls.Count - 1);
        }

        await new RetryingHost(webhook.Deployment, Break).DeliverAsync([webhook.Fault("a")]);
        for (var tick = 0; tick < 5 && (receiver.Requests.Count < 2 || (await webhook.StoredAsync()).Count > 0); tick++)
        {
            webhook.Restart();
            webhook.Instance.Network.Faults = Break;
            var error = await Record.ExceptionAsync(() => webhook.TickAsync());
            Assert.True(error is null || StorageCalls.IsFailure(error), $"{error}");
        }

        Assert.InRange(receiver.Requests.Count, 2, 3);
        Assert.Equal(["a"], Assert.Single(receiver.Requests.DistinctBy(post => (post.Id, post.Body))).Streams);
        Assert.Empty(await webhook.StoredAsync());
        return calls;
    }
}
