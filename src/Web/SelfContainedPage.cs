using System.Security.Cryptography;
using System.Text;

namespace IdkS.Web;

/// <summary>One HTML document with its styles and scripts inline, and a policy that lets nothing else run or load.</summary>
internal sealed class SelfContainedPage
{
    private readonly string _head;

    /// <param name="folder">The folder whose <c>main.css</c> and <c>main.js</c> the build has bundled.</param>
    /// <param name="callsApi">Whether the page may send requests to its own origin.</param>
    private SelfContainedPage(string folder, bool callsApi)
    {
        var (style, script) = (Read($"{folder}.css"), Read($"{folder}.js"));
        Policy = $"default-src 'none'; script-src {Hash(script)}; style-src {Hash(style)}; img-src data:; "
            + $"connect-src {(callsApi ? "'self'" : "'none'")}; base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'";
        _head = $"""
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{Policy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>IDK-S</title>
            <link rel="icon" href="data:image/svg+xml,{Uri.EscapeDataString(Read("icon.svg"))}">
            <style>{style}</style>
            <script type="module">{script}</script>
            """;
    }

    /// <summary>The content security policy, which the document also carries itself.</summary>
    public string Policy { get; }

    public static SelfContainedPage Dashboard() => new("Dashboard", callsApi: true);

    public static SelfContainedPage Report() => new("Report", callsApi: false);

    public string Render(string body = "") => $"""
        <!doctype html>
        <html lang="en">
        <head>
        {_head}
        </head>
        <body>
        <noscript>This page needs JavaScript.</noscript>
        {body}
        </body>
        </html>
        """;

    private static string Read(string name)
    {
        using var reader = new StreamReader(typeof(SelfContainedPage).Assembly.GetManifestResourceStream(name)!);

        // Browsers normalise line ends before they hash an inline script.
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    private static string Hash(string source) => $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(source)))}'";
}
