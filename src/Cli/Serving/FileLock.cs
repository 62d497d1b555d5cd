namespace IdkS.Cli.Serving;

/// <summary>A lock between processes. The system releases it when its holder dies, so it never goes stale.</summary>
internal static class FileLock
{
    /// <returns>The lock, or null while someone else holds it.</returns>
    public static IDisposable? TryTake(string path)
    {
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (IsHeldElsewhere(error))
        {
            return null;
        }
    }

    public static async Task<IDisposable> TakeAsync(string path, CancellationToken cancellation)
    {
        IDisposable? taken;
        while ((taken = TryTake(path)) is null)
        {
            await Task.Delay(TimeSpan.FromMilliseconds(250), cancellation);
        }

        return taken;
    }

    // EWOULDBLOCK on Linux and on macOS, and ERROR_SHARING_VIOLATION on Windows.
    private static bool IsHeldElsewhere(IOException error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);
}
