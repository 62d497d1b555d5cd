namespace IdkS.Layout.Tests;

public class DirectionTests
{
    [Fact]
    public void No_folder_is_part_of_a_circle()
    {
        var circles = Circles(Sources.Uses().Concat(Sources.Imports()));

        Assert.True(circles.Length == 0, $"These uses close a circle:\n{string.Join('\n', circles)}");
    }

    [Fact]
    public void The_sources_are_understood()
    {
        Assert.Contains(Sources.Uses(), use => use.From.Split('/')[0] != use.To.Split('/')[0]);
        Assert.NotEmpty(Sources.Imports());
        Assert.Equal(3, Circles([("P/A/a.cs", "P/B/C/c.cs"), ("P/B/b.cs", "P/p.cs"), ("P/p.cs", "P/A/z.cs")]).Length);
    }

    [Theory]
    [InlineData("Core", "^(Telemetry|Web|Service|Functions|Cli)/|Azure")]
    [InlineData("Telemetry", "^(Web|Service|Functions|Cli)/|Azure")]
    [InlineData("Web", "^(Telemetry|Service|Functions|Cli)/|Azure")]
    [InlineData("Functions", "^(Telemetry/Files|Cli)/")]
    public void A_project_does_without(string folder, string forbidden)
    {
        var projects = Sources.Named("*.csproj").Where(project => project.StartsWith($"{folder}/", StringComparison.Ordinal)).ToArray();

        Assert.NotEmpty(projects);
        Assert.All(projects.SelectMany(References), reference => Assert.DoesNotMatch(forbidden, reference));
    }

    private static IEnumerable<string> References(string project) => Sources.Matches(project, "<ProjectReference Include=\"([^\"]+)")
        .Select(path => Sources.Beside(project, path))
        .SelectMany(other => References(other).Append(other))
        .Concat(Sources.Matches(project, "<PackageReference Include=\"([^\"]+)"));

    /// <summary>A use joins the two neighbours, files or whole folders, at which its paths part. Only files may use each other.</summary>
    private static string[] Circles(IEnumerable<(string From, string To)> uses)
    {
        var links = uses.Distinct().ToLookup(use => (From: Part(use.From, use.To), To: Part(use.To, use.From)));
        var next = links.ToLookup(link => link.Key.From, link => link.Key.To);
        bool Reaches(string from, string to, HashSet<string> seen) =>
            from == to || (seen.Add(from) && next[from].Any(step => Reaches(step, to, seen)));

        return
        [
            .. links.Where(link => (link.Key.From.EndsWith('/') || link.Key.To.EndsWith('/')) && Reaches(link.Key.To, link.Key.From, []))
                .Select(link => $"{link.First().From} -> {link.First().To}"),
        ];
    }

    private static string Part(string path, string other) =>
        path.IndexOf('/', path.AsSpan().CommonPrefixLength(other)) is >= 0 and var end ? path[..(end + 1)] : path;
}
