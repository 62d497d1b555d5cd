using Azure;

namespace IdkS.Service.Storage.Account;

/// <summary>The one retry loop of every conditional write: whoever loses a race reads again, and tries again.</summary>
internal static class Contest
{
    public const int MostAttempts = 30;

    /// <param name="subject">What is written, as the start of a sentence.</param>
    /// <param name="attempt">Gives false if another writer was first.</param>
    /// <exception cref="RequestFailedException">Every attempt lost.</exception>
    public static async Task WinAsync(string subject, Func<Task<bool>> attempt, CancellationToken cancellation)
    {
        for (var lost = 0; lost < MostAttempts; lost++)
        {
            if (await attempt())
            {
                return;
            }

            // At random, or two writers that met once would meet again.
            await Task.Delay(Random.Shared.Next(10 * lost), cancellation);
        }

        throw new RequestFailedException(409, $"{subject} refused {MostAttempts} writes in a row.");
    }
}
