using System.Text.RegularExpressions;
using IdkS.Tests.Support;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace IdkS.Layout.Tests;

/// <summary>Which file under <c>src</c> uses which. Paths are relative to <c>src</c>.</summary>
internal static class Sources
{
    private static readonly string Root = Repository.PathOf("src");

    public static IEnumerable<string> Named(string pattern) => Directory.EnumerateFiles(Root, pattern, SearchOption.AllDirectories)
        .Select(Relative)
        .Where(path => !Regex.IsMatch(path, "/(bin|obj)/"));

    public static IEnumerable<string> Matches(string file, string pattern) =>
        Regex.Matches(Read(file), pattern).Select(match => match.Groups[1].Value);

    public static string Beside(string file, string path) => Relative(Path.Combine(Root, file, "..", path));

    public static IEnumerable<(string From, string To)> Imports() =>
        from file in Named("*.js").Concat(Named("*.css"))
        from path in Matches(file, @"(?:from|import) '(\.[^']+)'")
        select (file, Beside(file, path));

    /// <summary>The compiler resolves each name, since using directives say nothing of a parent's namespace.</summary>
    public static IEnumerable<(string From, string To)> Uses()
    {
        var trees = Named("*.cs").Select(file => CSharpSyntaxTree.ParseText(Read(file), new(LanguageVersion.Preview), file)).ToArray();
        var compilation = CSharpCompilation.Create("All", trees, [MetadataReference.CreateFromFile(typeof(object).Assembly.Location)]);
        return
            from tree in trees
            let model = compilation.GetSemanticModel(tree)
            from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            let symbol = model.GetSymbolInfo(name).Symbol
            where symbol is INamedTypeSymbol or IMethodSymbol { IsExtensionMethod: true } && !name.IsVar
            from declaration in symbol.DeclaringSyntaxReferences
            select (tree.FilePath, declaration.SyntaxTree.FilePath);
    }

    private static string Read(string file) => File.ReadAllText(Path.Combine(Root, file));

    private static string Relative(string path) => Path.GetRelativePath(Root, path).Replace('\\', '/');
}
