namespace IdkS.Telemetry.Files.Signals;

/// <summary>How an input's rows become readings, as decided from a survey of them.</summary>
internal sealed class Arrangement
{
    private readonly List<SourceRow> _named;

    /// <param name="rows">The survey's.</param>
    /// <param name="isWhole">Whether the survey reached the end. Then rows can be sorted, and no signal is yet to come.</param>
    /// <param name="findsStreams">False if the user has said what the streams are.</param>
    public Arrangement(List<SourceRow> rows, bool isLong, bool isWhole, bool findsStreams)
    {
        var columns = SignalColumns.In(rows);
        var signal = Array.Find(columns, column => SignalColumns.NamesSeveral(rows, column));
        var naming = new Naming { Signal = signal, SignalsAreFeatures = true };
        naming = naming with { Streams = findsStreams ? Timelines.FindColumns([.. rows.Select(naming.Apply)]) : [] };

        List<SourceRow> asFeatures = [.. rows.Select(naming.Apply)];
        var areAligned = Joining.Suits(isWhole ? asFeatures.OrderBy(row => row.Reading.Time) : asFeatures);
        Naming = signal is null && !isWhole && Array.Find(columns, SignalColumns.IsPlain) is { } likeliest
            ? naming with { Signal = likeliest, SignalsAreFeatures = false, FirstSignals = [] }
            : naming with { SignalsAreFeatures = signal is not null && areAligned && FitDevices(asFeatures) };

        _named = [.. rows.Select(Naming.Apply)];
        var sharesStreams = Naming.Signal is null || Naming.SignalsAreFeatures;
        Joins = sharesStreams && (areAligned || (isLong && HaveSeveralSignals(_named)));
        Sorts = Joins && isWhole && rows.Zip(rows.Skip(1)).Any(pair => pair.Second.Reading.Time < pair.First.Reading.Time);
    }

    public Naming Naming { get; }

    /// <summary>Whether rows of one stream and time are joined.</summary>
    public bool Joins { get; }

    /// <summary>Whether they must first be brought together, as when signals come one after another.</summary>
    public bool Sorts { get; }

    public bool HasStreams => Naming.FirstSignals is not null || _named.Exists(row => row.Reading.Stream != Reading.DefaultStream);

    /// <summary>The uses of the columns, once tags have gone into names.</summary>
    public ColumnUses Amend(ColumnUses uses, Word? unused)
    {
        string[] signal = Naming is { Signal: { } column, FirstSignals: null } ? [column] : [];
        (string, string)[] word = unused is null ? [] : [(unused.Field, "a title or a status")];
        return uses with
        {
            Features = Joins || unused is not null ? [.. _named.SelectMany(row => row.Reading.Names).Distinct()] : uses.Features,
            Stream = [.. uses.Stream, .. Naming.Streams, .. Naming.SignalsAreFeatures ? [] : signal],
            LeftOut = [.. uses.LeftOut.ExceptBy([.. Naming.Streams, .. signal], left => left.Name), .. word],
        };
    }

    /// <summary>Notes on what was decided, and on what still looks mixed.</summary>
    public IEnumerable<string> Tell()
    {
        if (Naming is { Signal: { } signal, FirstSignals: null })
        {
            var kind = Naming.SignalsAreFeatures ? "a feature" : "a stream";
            yield return $"Note: {Texts.Quote(signal)} names each row's signal, so each value is {kind}: {Examples(signal)}.";
        }

        foreach (var column in Naming.Streams)
        {
            yield return $"Note: the values of {Texts.Quote(column)} have timelines of their own, so each is a stream: {Examples(column)}."
                + (new Tag(column, "").IsPlace ? "" : " If that is wrong, leave it out with --ignore.");
        }

        if (Warning(_named) is { } warning)
        {
            yield return warning;
        }
    }

    /// <summary>What a pipe's later rows showed, too late to act on.</summary>
    public IEnumerable<string> Reconsider(List<SourceRow> named) =>
        Warning(named) is { } warning && warning != Warning(_named) ? [warning] : [];

    private static string? Warning(List<SourceRow> named) =>
        (Timelines.FindColumns(named) is [_, ..] texts ? texts : Timelines.FindNumberings(named)) is [_, ..] columns
            ? $"Note: the values of {string.Join(" and ", columns.Select(Texts.Quote))} have timelines of their own, but share streams. "
                + "To keep them apart, add --stream-column."
        : Timelines.AreCrowded(named)
            ? "Note: many rows repeat another's time. If they are of different devices or signals, name the columns that tell them "
                + "apart with --stream-column."
        : null;

    /// <summary>With no device named, nothing says that signals belong together.</summary>
    private static bool FitDevices(List<SourceRow> rows) =>
        rows.Exists(row => row.Reading.Stream != Reading.DefaultStream) && SignalCounts(rows).Max() <= Limits.Features;

    private static bool HaveSeveralSignals(List<SourceRow> rows) => SignalCounts(rows).Any(count => count > 1);

    private static IEnumerable<int> SignalCounts(List<SourceRow> rows) =>
        rows.GroupBy(row => row.Reading.Stream, (_, stream) => stream.SelectMany(row => row.Reading.Names).Distinct().Count());

    private string Examples(string column) =>
        Messages.List([.. _named.Select(row => row[column]).OfType<string>().Distinct()], most: 5);
}
