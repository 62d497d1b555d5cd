using IdkS.Cli.Simulation;
using IdkS.Telemetry.Files;

namespace IdkS.Bench.Accuracy;

/// <summary>Labelled readings, held in memory.</summary>
internal sealed record DataSet(string Name, DataSet.Row[] Rows)
{
    /// <summary>Reads any file that <c>idks score</c> can, with its ground truth in a column named <c>label</c>.</summary>
    public static DataSet Read(FileInfo path)
    {
        using var file = ReadingFile.Open(path.FullName, new FileSettings { Label = "label" }, TextWriter.Null);
        var rows = file.Read().Select(row => new Row(row.Reading.Names, row.Reading.Values, row.Label == true, row.Reading.Time));
        return new(path.Name.Split('.')[0], [.. rows]);
    }

    /// <summary>Gaussian noise with no anomalies, for timing.</summary>
    public static DataSet Noise(int rows, int dimensions)
    {
        var random = new Random(1);
        string[] names = [.. Enumerable.Range(1, dimensions).Select(number => $"f{number}")];
        Row Draw() => new(names, [.. names.Select(_ => random.NextGaussian())], false);
        return new("noise", [.. Enumerable.Range(0, rows).Select(_ => Draw())]);
    }

    /// <summary>The rows in a random order, copied so that they also lie in that order in memory.</summary>
    public DataSet Shuffled(int seed)
    {
        Row[] rows = [.. Rows];
        new Random(seed).Shuffle(rows);
        return this with { Rows = [.. rows.Select(row => row with { Values = [.. row.Values] })] };
    }

    /// <summary>A score for each row, higher for stranger, and NaN during warm-up. A null method is the service's detector.</summary>
    public double[] Scores(PaperMethod? method, DetectorOptions options)
    {
        var scores = new double[Rows.Length];
        var count = 0;
        if (method is null)
        {
            var detector = new Detector(options);
            Array.ForEach(Rows, row => scores[count++] = detector.Observe(row.Names, row.Values).Score ?? double.NaN);
            return scores;
        }

        var scorer = new PaperScorer(method.Value, options);
        Array.ForEach(Rows, row => Keep(scorer.Add(row.Names, row.Values)));
        Keep(scorer.Finish());
        return scores;

        void Keep(ReadOnlySpan<double> normalities)
        {
            foreach (var normality in normalities)
            {
                scores[count++] = 1 - normality;
            }
        }
    }

    /// <summary>Gives a detector its next rows, starting over at the end.</summary>
    public void Feed(Detector detector, int count)
    {
        for (; count > 0; count--)
        {
            var row = Rows[detector.Readings % Rows.Length];
            detector.Observe(row.Names, row.Values);
        }
    }

    public bool[] Alarms(Detector detector) =>
        [.. Rows.Select(row => detector.Observe(row.Names, row.Values, row.Time, null).Anomaly is not null)];

    public bool[] Labels() => [.. Rows.Select(row => row.IsAnomaly)];

    internal readonly record struct Row(string[] Names, double[] Values, bool IsAnomaly, DateTimeOffset? Time = null);
}
