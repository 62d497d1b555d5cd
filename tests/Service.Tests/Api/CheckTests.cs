using CliWrap.Buffered;
using IdkS.Service.Ingestion;
using IdkS.Service.Streams.Events;
using IdkS.Service.Tests.Notices;
using IdkS.Service.Timers;
using IdkS.Tests.Support;
using IdkS.Tests.Support.Faults;
using IdkS.Tests.Support.Hosting;

namespace IdkS.Service.Tests.Api;

/// <summary>Runs 'idks check' against an instance of the service.</summary>
public sealed class CheckTests : IAsyncLifetime
{
    private Webhook _app;

    private DateTime Now => _app.Clock.GetUtcNow().UtcDateTime;

    public async ValueTask InitializeAsync()
    {
        _app = await Webhook.StartAsync();
        foreach (var chore in _app.Instance.Get<Roster>().Chores)
        {
            await _app.Instance.Get<ChoreRunner>().RunAsync(chore, (_, _) => Task.FromResult<string>(null), default);
        }
    }

    public ValueTask DisposeAsync() => _app.DisposeAsync();

    [Fact]
    public async Task A_healthy_app_passes_and_a_probe_reaches_storage_without_making_a_stream_or_a_reject()
    {
        using var hub = new LoopbackHub();
        var run = CheckAsync("--hub", hub.ConnectionString, "--notice");
        await hub.WaitForAsync(1);
        var properties = hub.Events[0].Properties.ToDictionary(property => property.Key, property => $"{property.Value}");
        await _app.Instance.IngestAsync(new DeliveredEvent(new("hub", "0", 0, Now), new(hub.Events[0].Body) { Properties = properties }));

        var result = await run;

        Assert.True(result.IsSuccess, result.StandardOutput + result.StandardError);
        Assert.Equal(
            ["Storage", "Timer PartitionCheck", "Timer Fleet", "Timer Notices", "Timer Retention", "Partitions", "Rejects", "Webhook", "Test notice", "Probe"],
            Names(result, "ok  "));
        Assert.Single(_app.Receiver.Requests);
        Assert.Empty(await _app.Instance.ListAsync("streams"));
        Assert.Empty(await _app.Instance.ListAsync("rejects"));
    }

    [Fact]
    public async Task Each_thing_that_is_wrong_gets_a_line_with_its_remedy()
    {
        using var hub = new LoopbackHub();
        _app.Receiver.AnswerWith(404);
        await _app.Instance.IngestAsync(_app.Fault("a"), new HubPartition("1", Now).Event("bad"));
        await _app.Instance.Get<PartitionWatch>().CheckAsync([("2", new(7, Now))], default);
        await _app.Instance.Get<PartitionWatch>().CheckAsync([("2", new(9, Now))], default);
        await _app.TickAsync(seconds: 30 * 60);
        await _app.Instance.Get<PartitionWatch>().CheckAsync([("2", new(9, Now.AddMinutes(-30)))], default);
        await Assert.ThrowsAsync<IOException>(() =>
            _app.Instance.Get<ChoreRunner>().RunAsync(Chore.Fleet, (_, _) => throw new IOException("No route."), default));

        var result = await CheckAsync("--hub", hub.ConnectionString, "--wait", "1");

        Assert.Equal(1, result.ExitCode);
        Assert.Equal(
            ["Timer PartitionCheck", "Timer Fleet", "Timer Notices", "Partitions", "Rejects", "Webhook", "Probe"], Names(result, "FAIL"));
        Assert.Contains("No route. Mend that.", result.StandardOutput);
        Assert.DoesNotContain(WebhookReceiver.Token, result.StandardOutput);
    }

    [Fact]
    public async Task Storage_that_does_not_answer_is_named()
    {
        _app.Instance.Network.Faults = _ => Fault.Throttle;

        Assert.Equal(["Storage"], Names(await CheckAsync(), "FAIL"));
    }

    [Theory]
    [InlineData(401, "refused the key")]
    [InlineData(302, "answered 302")]
    [InlineData(200, "not that of IDK-S")]
    public async Task Another_answer_is_explained(int status, string finding)
    {
        _app.Receiver.AnswerWith(status);

        var result = await IdksProcess.RunAsync(IdksProcess.Command("check", _app.Receiver.Url, "--key", "k3y"));

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(finding, result.StandardOutput);
        Assert.Equal("k3y", Assert.Single(_app.Receiver.Requests).Headers["x-functions-key"]);
    }

    private static IEnumerable<string> Names(BufferedCommandResult result, string mark) =>
        result.StandardOutput.Split('\n').Where(line => line.StartsWith(mark, StringComparison.Ordinal))
            .Select(line => line[5..line.IndexOf(':')]);

    private async Task<BufferedCommandResult> CheckAsync(params string[] options) =>
        await IdksProcess.RunAsync(IdksProcess.Command(["check", $"{(await _app.Instance.HttpAsync()).BaseAddress}", .. options]));
}
