using System.CommandLine;

namespace IdkS.Bench.Accuracy;

internal sealed class AccuracyBenchmark : IBenchmark
{
    public Command Create()
    {
        var folder = new Argument<DirectoryInfo>("folder") { Description = "Labelled files, to shuffle." }.AcceptExistingOnly();
        var repeats = new Option<int>("--repeats") { Description = "Shuffles to average over.", DefaultValueFactory = _ => 5 };
        var command = new Command("accuracy", "AUC beside the paper's.") { folder, repeats };
        command.SetAction(parsed =>
        {
            var root = parsed.GetRequiredValue(folder);
            var files = (root.GetDirectories("paper").FirstOrDefault() ?? root).GetFiles().Where(file => file.Extension != ".md");
            RankingTable.Print(files.OrderBy(file => file.Name, StringComparer.Ordinal).Select(DataSet.Read), parsed.GetValue(repeats));
        });
        return command;
    }
}
