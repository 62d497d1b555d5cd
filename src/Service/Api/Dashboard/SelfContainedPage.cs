using System.Security.Cryptography;
using System.Text;

namespace IdkS.Service.Api.Dashboard;

/// <summary>One HTML document with its styles and scripts inline, and a policy that lets nothing else run or load.</summary>
internal sealed class SelfContainedPage
{
    private static readonly PageFiles ChartLibrary = new(typeof(SelfContainedPage).Assembly, "uPlot");

    private readonly string _head;

    /// <param name="files">Holds <c>main.css</c>, <c>main.js</c> and what they import.</param>
    /// <param name="callsApi">Whether the page may send requests to its own origin.</param>
    public SelfContainedPage(PageFiles files, bool callsApi)
    {
        var style = ChartLibrary.Read("uPlot.css") + files.Bundle("main.css");
        var library = $"/*! uPlot\n\n{ChartLibrary.Read("LICENSE")}\n*/\n{ChartLibrary.Read("uPlot.js")}";
        var script = files.Bundle("main.js");

        Policy = $"default-src 'none'; script-src {Hash(library)} {Hash(script)}; style-src {Hash(style)}; img-src data:; "
            + $"connect-src {(callsApi ? "'self'" : "'none'")}; base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'";
        _head = $"""
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{Policy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>IDK-S</title>
            <link rel="icon" href="data:image/svg+xml,{Uri.EscapeDataString(files.Read("icon.svg"))}">
            <style>{style}</style>
            <script>{library}</script>
            <script type="module">{script}</script>
            """;
    }

    /// <summary>The content security policy, which the document also carries itself.</summary>
    public string Policy { get; }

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

    private static string Hash(string source) => $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(source)))}'";
}
