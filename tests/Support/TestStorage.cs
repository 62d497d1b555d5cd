using System.Collections.Concurrent;
using IdkS.Cli.Serving;

namespace IdkS.Tests.Support;

/// <summary>Accounts on in-memory Azurites, which start on first use and end with the process.</summary>
internal static class TestStorage
{
    // Azurite searches all its accounts' tables and blobs at each call, so a full one is slow.
    private const int AccountsEach = 150;
    private const string Key = "dGVzdA==";

    private static readonly ConcurrentDictionary<int, Lazy<Task<Azurite>>> Emulators = new();

    private static int _taken;

    /// <returns>The connection string of an empty storage account that no other test uses.</returns>
    public static async Task<string> NewAccountAsync()
    {
        var (emulator, number) = Math.DivRem(Interlocked.Increment(ref _taken) - 1, AccountsEach);
        return (await Emulators.GetOrAdd(emulator, _ => new(StartAsync)).Value).ConnectionStringOf(Name(number), Key);
    }

    private static Task<Azurite> StartAsync() =>
        Azurite.StartAsync(folder: null, string.Join(';', Enumerable.Range(0, AccountsEach).Select(number => $"{Name(number)}:{Key}")));

    private static string Name(int number) => $"t{number:x3}";
}
