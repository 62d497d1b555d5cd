using System.CommandLine;

namespace IdkS.Bench.Accuracy;

internal sealed class AccuracyBenchmark : IBenchmark
{
    public Command Create()
    {
        var folder = new Argument<DirectoryInfo>("folder")
        {
            Description = "Files with a 'label' column: sets to shuffle in paper/, and time series in iot/. "
                + "Without those, every file is used as both.",
        }.AcceptExistingOnly();
        var repeats = new Option<int>("--repeats") { Description = "Shuffles, or seeds, to average over.", DefaultValueFactory = _ => 5 };
        var command = new Command("accuracy", "AUC beside the paper's, and incidents caught against false episodes.") { folder, repeats };
        command.SetAction(parsed =>
        {
            var root = parsed.GetRequiredValue(folder);
            AlarmTable.Print([.. Sets(root, "iot")], parsed.GetValue(repeats));
            RankingTable.Print(Sets(root, "paper"), parsed.GetValue(repeats));
        });
        return command;
    }

    private static IEnumerable<DataSet> Sets(DirectoryInfo root, string kind) =>
        (root.GetDirectories(kind).FirstOrDefault() ?? root).GetFiles()
            .Where(file => file.Extension != ".md")
            .OrderBy(file => file.Name, StringComparer.Ordinal)
            .Select(DataSet.Read);
}
