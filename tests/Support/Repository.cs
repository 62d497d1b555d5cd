namespace IdkS.Tests.Support;

/// <summary>The checkout that the running tests were built from.</summary>
internal static class Repository
{
    private static readonly string Root = FindRoot(AppContext.BaseDirectory);

    public static string PathOf(string relativePath) => Path.GetFullPath(relativePath, Root);

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "IdkS.Functions.sln"))
            ? folder
            : FindRoot(Path.GetDirectoryName(folder) ?? throw new InvalidOperationException("The tests must run inside the checkout."));
}
