namespace IdkS.Tests.Support.Hosting;

/// <summary>The worker reported a failure, or ended. The real host would retry an Event Hubs batch after either.</summary>
internal sealed class WorkerException(string message) : Exception(message);
