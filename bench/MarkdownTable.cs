namespace IdkS.Bench;

/// <summary>Prints a table row by row, so that a long benchmark shows its results as they come.</summary>
internal static class MarkdownTable
{
    public static void Start(params string[] columns)
    {
        Console.WriteLine();
        Row(columns);
        Row([.. columns.Select(_ => "---")]);
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
