namespace IdkS.Telemetry.Files;

/// <summary>One format of file. It samples the first rows when it is made, so that its columns are known before any is read.</summary>
internal interface IRowSource
{
    const int SampleRows = 1000;

    ColumnUses Columns { get; }

    IEnumerable<SourceRow> Read();
}

/// <summary>A reading with where it starts: its line, and its offset in the text as UTF-8. It has no values if its row has none.</summary>
internal readonly record struct SourceRow(long Line, long Offset, Reading Reading, bool? Label);

/// <summary>What became of a file's columns or fields, by name. Those left out come with their reasons.</summary>
internal sealed record ColumnUses(IReadOnlyList<string> Features, string? Time, string? Stream, IReadOnlyList<string> LeftOut);
