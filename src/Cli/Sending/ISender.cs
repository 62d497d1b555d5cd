using IdkS.Telemetry;

namespace IdkS.Cli.Sending;

/// <summary>A place to send readings to, one event for each.</summary>
internal interface ISender : IAsyncDisposable
{
    /// <summary>Where the events go, in words that hold no secret.</summary>
    string Destination { get; }

    /// <summary>The events that the destination has confirmed.</summary>
    long Sent { get; }

    /// <summary>Sends any number of readings, in as many batches as their size needs, keeping each stream's order.</summary>
    /// <exception cref="CommandException">The destination is out of reach, or refused a batch.</exception>
    Task SendAsync(IEnumerable<Reading> readings, CancellationToken cancellation);
}
