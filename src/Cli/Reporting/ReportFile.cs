namespace IdkS.Cli.Reporting;

/// <summary>
/// Where a report goes. A bad path fails at once and not after a long run, and an earlier report stays until the new one is whole.
/// </summary>
internal sealed class ReportFile : IDisposable
{
    private readonly string _path;
    private readonly string _draft;

    public ReportFile(string path)
    {
        (_path, _draft) = (path, $"{path}.{Environment.ProcessId}.tmp");
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path))
        {
            throw new CommandException($"The report needs a file name, such as report.html, and '{path}' is not one.");
        }

        Guard(() => File.Create(_draft, bufferSize: 0, FileOptions.DeleteOnClose).Dispose());
    }

    public void Replace(string html)
    {
        File.WriteAllText(_draft, html);
        File.Move(_draft, _path, overwrite: true);
    }

    /// <summary>Turns a failure of the file system into a message.</summary>
    public void Guard(Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            var cause = error is DirectoryNotFoundException
                ? "Its folder does not exist."
                : error.Message.Replace(_draft, _path, StringComparison.Ordinal);
            throw new CommandException($"Cannot write the report to '{_path}'. {cause}", error);
        }
    }

    public void Dispose() => File.Delete(_draft);
}
