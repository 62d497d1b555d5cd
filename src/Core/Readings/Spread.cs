namespace IdkS.Readings;

/// <summary>A mean and a standard deviation.</summary>
internal readonly record struct Spread(double Mean, double Deviation)
{
    public static Spread Of(Feature feature, long from, long to)
    {
        double sum = 0, squares = 0, pivot = feature[from];
        var (older, newer) = feature.Rows(from, to);
        foreach (var piece in (ReadOnlySpan<ArraySegment<float>>)[older, newer])
        {
            foreach (var value in piece.AsSpan())
            {
                sum += value - pivot;
                squares += (value - pivot) * (value - pivot);
            }
        }

        var mean = sum / (to - from);
        return new(pivot + mean, Math.Sqrt(Math.Max(0, (squares / (to - from)) - (mean * mean))));
    }
}
