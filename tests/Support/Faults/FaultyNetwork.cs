using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;

namespace IdkS.Tests.Support.Faults;

/// <summary>Lies between the real SDK clients and Azurite. It records every call, and breaks those that it is told to.</summary>
internal sealed class FaultyNetwork : HttpMessageHandler
{
    private static readonly HttpMessageInvoker Loopback = new(new SocketsHttpHandler { UseProxy = false });

    /// <summary>What answers the calls that go through.</summary>
    public HttpMessageInvoker Wire { get; set; } = Loopback;

    public ConcurrentQueue<StorageCall> Calls { get; } = new();

    /// <summary>Chooses the fault for a call, if any.</summary>
    public Func<StorageCall, Fault?> Faults { get; set; } = _ => null;

    /// <summary>Runs before a call goes on. It can hold the call back, or answer in storage's place.</summary>
    public Func<StorageCall, Task<HttpResponseMessage>> Intercept { get; set; } = _ => Task.FromResult<HttpResponseMessage>(null);

    /// <summary>What <see cref="Fault.Cancel"/> cancels.</summary>
    public CancellationTokenSource Invocation { get; set; }

    public bool Crashed { get; private set; }

    /// <summary>Lets something else happen just before the next call of a kind, which makes a race repeatable.</summary>
    public void BeforeNext(Func<StorageCall, bool> kind, Func<Task> action) => Intercept = async call =>
    {
        if (kind(call) && Interlocked.Exchange(ref action, null) is { } once)
        {
            await once();
        }

        return null;
    };

    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        var call = await StorageCall.OfAsync(request);
        Calls.Enqueue(call);
        if (await Intercept(call) is { } answer)
        {
            return answer;
        }

        var fault = Crashed ? Fault.CrashBefore : Faults(call);
        if (fault is Fault.CrashBefore or Fault.CrashAfter)
        {
            Crashed = true;
        }

        return fault switch
        {
            Fault.FailBefore or Fault.CrashBefore => throw new HttpRequestException($"Injected: {fault}."),
            Fault.Throttle => Refusal(HttpStatusCode.ServiceUnavailable, "ServerBusy"),
            _ => await ApplyAsync(request, call, fault, cancellationToken),
        };
    }

    private static HttpResponseMessage Refusal(HttpStatusCode status, string code) =>
        new(status) { Headers = { { "x-ms-error-code", code } } };

    private async Task<HttpResponseMessage> ApplyAsync(
        HttpRequestMessage request, StorageCall call, Fault? fault, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        var response = await Wire.SendAsync(request, cancellation);
        await response.Content.LoadIntoBufferAsync(cancellation);
        call.Duration = Stopwatch.GetElapsedTime(started);
        call.BytesReceived = response.Content.Headers.ContentLength ?? 0;
        if (fault is null)
        {
            return response;
        }

        response.Dispose();
        if (fault == Fault.Cancel)
        {
            await (Invocation?.CancelAsync() ?? Task.CompletedTask);
            throw new OperationCanceledException(cancellation);
        }

        return fault switch
        {
            Fault.ApplyThen412 => Refusal(HttpStatusCode.PreconditionFailed, "ConditionNotMet"),
            Fault.ApplyThen409 => Refusal(HttpStatusCode.Conflict, "Conflict"),
            _ => throw new HttpRequestException($"Injected: {fault}."),
        };
    }
}
