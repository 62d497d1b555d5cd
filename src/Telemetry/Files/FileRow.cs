namespace IdkS.Telemetry.Files;

/// <summary>One reading of a file.</summary>
/// <param name="Number">The reading's number in the file, from 1.</param>
/// <param name="Reading">What was measured.</param>
/// <param name="Label">Whether the label column calls it an anomaly; null with no label.</param>
internal readonly record struct FileRow(long Number, Reading Reading, bool? Label);
