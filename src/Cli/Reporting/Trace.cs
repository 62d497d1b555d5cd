namespace IdkS.Cli.Reporting;

/// <summary>
/// One stream's rows, thinned for plotting. A stretch of rows becomes two points, at its first and last row, which hold each
/// series' lowest and highest value in the order that they came. So no spike is lost, however short.
/// </summary>
/// <param name="series">The score and the features.</param>
/// <param name="readings">How many rows will be added.</param>
/// <param name="stretch">The most rows that share two points.</param>
/// <param name="isKeptWhole">Whether a row, by its number in the stream and in the file, gets a point of its own.</param>
internal sealed class Trace(int series, long readings, long stretch, Func<long, long, bool> isKeptWhole)
{
    public const int PointsPerStretch = 2;

    private readonly Extremes[] _extremes = new Extremes[series];
    private Sample _first;
    private Sample _last;
    private long _added;
    private long _inStretch;

    public List<Sample> Points { get; } = [];

    public double[] Series(int index) => [.. Points.Select(point => point.Series[index])];

    public void Add(Sample sample)
    {
        var standsAlone = isKeptWhole(++_added, sample.Row);
        if (standsAlone)
        {
            EndStretch();
        }

        if (_inStretch++ == 0)
        {
            _first = sample;
            Array.Fill(_extremes, new Extremes(double.NaN, double.NaN));
        }

        _last = sample;
        for (var i = 0; i < sample.Series.Length; i++)
        {
            _extremes[i] = _extremes[i].With(sample.Series[i]);
        }

        if (standsAlone || _inStretch == stretch || _added == readings)
        {
            EndStretch();
        }
    }

    private void EndStretch()
    {
        if (_inStretch > 1)
        {
            Points.Add(_first with { Series = Array.ConvertAll(_extremes, extremes => extremes.Earlier) });
        }

        if (_inStretch > 0)
        {
            Points.Add(_last with { Series = Array.ConvertAll(_extremes, extremes => extremes.Later) });
        }

        _inStretch = 0;
    }

    /// <summary>The lowest and the highest value so far. Both are NaN until there is a value.</summary>
    private readonly record struct Extremes(double Earlier, double Later)
    {
        public Extremes With(double value)
        {
            var (low, high) = (Math.Min(Earlier, Later), Math.Max(Earlier, Later));
            return double.IsNaN(low) ? new(value, value) : value < low ? new(high, value) : value > high ? new(low, value) : this;
        }
    }
}
