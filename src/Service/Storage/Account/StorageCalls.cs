using Azure;
using Azure.Identity;

namespace IdkS.Service.Storage.Account;

internal static class StorageCalls
{
    /// <summary>For one slice of a list. Table storage ends a call after five seconds, so this bounds a search's time too.</summary>
    public const int MostPerSlice = 3;

    /// <summary>Calls spend their time waiting, so many more run at once than there are cores.</summary>
    public static ParallelOptions Concurrently(CancellationToken cancellation) =>
        new() { MaxDegreeOfParallelism = 32, CancellationToken = cancellation };

    /// <summary>Whether storage refused a call or did not answer it, as opposed to a fault in this program.</summary>
    public static bool IsFailure(Exception error) => error switch
    {
        AggregateException attempts => attempts.InnerExceptions.All(IsFailure),
        _ => error is RequestFailedException or AuthenticationFailedException or IOException or OperationCanceledException,
    };
}
