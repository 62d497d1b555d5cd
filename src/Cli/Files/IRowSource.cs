using IdkS.Service.Telemetry;

namespace IdkS.Cli.Files;

/// <summary>One format of file. It samples the first rows when it is made, so that its columns are known before any is read.</summary>
internal interface IRowSource
{
    const int SampleRows = 1000;

    ColumnUses Columns { get; }

    IEnumerable<(long Line, Reading Reading, bool? Label)> Read();
}

/// <summary>What became of a file's columns or fields, by name. Those left out come with their reasons.</summary>
internal sealed record ColumnUses(IReadOnlyList<string> Features, string? Time, string? Stream, IReadOnlyList<string> LeftOut);
