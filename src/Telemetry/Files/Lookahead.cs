namespace IdkS.Telemetry.Files;

/// <summary>
/// Rows whose first ones can be studied before they are read. An error ends them quietly, so that whatever holds rows back gives
/// them up before the error is told.
/// </summary>
internal sealed class Lookahead : IDisposable
{
    private readonly IEnumerator<SourceRow> _rows;
    private readonly Func<bool> _advance;

    public Lookahead(IEnumerable<SourceRow> rows)
    {
        _rows = rows.GetEnumerator();
        _advance = _rows.MoveNext;
        First = [.. _rows.Rest(Advance).Take(IRowSource.SampleRows)];
    }

    public List<SourceRow> First { get; }

    public bool HasEnded { get; private set; }

    public BadFileException? Error { get; private set; }

    public IEnumerable<SourceRow> Read() => First.Concat(_rows.Rest(Advance));

    public void Dispose() => _rows.Dispose();

    private bool Advance()
    {
        try
        {
            HasEnded = HasEnded || !BadFileException.Guard(_advance);
        }
        catch (BadFileException error)
        {
            (HasEnded, Error) = (true, error);
        }

        return !HasEnded;
    }
}
