using IdkS.Cli.Files;

namespace IdkS.Cli.Scoring;

/// <summary>A reading of a file with what its stream's detector made of it.</summary>
internal readonly record struct ScoredRow(FileRow Row, Verdict Verdict);
