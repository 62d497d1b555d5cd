using IdkS.Cli.Serving;

namespace IdkS.Tests.Support;

/// <summary>One in-memory Azurite for the whole process, started on first use. It ends with the process.</summary>
internal static class TestStorage
{
    // Azurite reads its accounts from one environment variable, and Windows allows 32,767 characters there.
    private const int Accounts = 2000;
    private const string Key = "dGVzdA==";

    private static readonly Lazy<Task<Azurite>> Emulator = new(() =>
        Azurite.StartAsync(folder: null, string.Join(';', Enumerable.Range(1, Accounts).Select(number => $"{Name(number)}:{Key}"))));

    private static int _taken;

    /// <returns>The connection string of an empty storage account that no other test uses.</returns>
    public static async Task<string> NewAccountAsync()
    {
        var number = Interlocked.Increment(ref _taken);
        return number <= Accounts
            ? (await Emulator.Value).ConnectionStringOf(Name(number), Key)
            : throw new InvalidOperationException($"All {Accounts} test accounts are taken.");
    }

    private static string Name(int number) => $"t{number:x3}";
}
