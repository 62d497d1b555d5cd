using System.Reflection;
using System.Text.RegularExpressions;

namespace IdkS.Service.Api.Dashboard;

/// <summary>The embedded source files of a page, which are named by their folder and file name.</summary>
/// <remarks>
/// Scripts are ordinary modules, so that editors and the linter follow them. Bundling puts each imported file in place of
/// its first import, so a page's modules share one scope: their top-level names must differ.
/// </remarks>
internal sealed partial class PageFiles(Assembly assembly, string folder)
{
    public string Read(string path)
    {
        using var stream = assembly.GetManifestResourceStream($"{folder}/{Path.GetFileName(path)}")
            ?? typeof(PageFiles).Assembly.GetManifestResourceStream($"Shared/{Path.GetFileName(path)}")
            ?? throw new FileNotFoundException($"{path} is not embedded in {assembly.GetName().Name}.");
        using var reader = new StreamReader(stream);

        // Browsers normalise line ends before they hash an inline script.
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    /// <summary>A script or style sheet with all that it imports.</summary>
    public string Bundle(string path) => Bundle(path, []);

    private string Bundle(string path, HashSet<string> included) =>
        included.Add(Path.GetFileName(path)) ? Import().Replace(Read(path), import => Bundle(import.Groups["path"].Value, included)) : "";

    [GeneratedRegex(@"^@?import [^';]*'(?<path>[^']+)';\n", RegexOptions.Multiline)]
    private static partial Regex Import();
}
