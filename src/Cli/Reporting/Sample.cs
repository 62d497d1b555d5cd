namespace IdkS.Cli.Reporting;

/// <summary>One row, as it is plotted.</summary>
/// <param name="Row">Its number in the file.</param>
/// <param name="Time">Unix milliseconds, if the file has times.</param>
/// <param name="Series">
/// The score, NaN during warm-up, then the value and the implied value of each feature that the stream has had so far.
/// </param>
internal readonly record struct Sample(long Row, long? Time, double[] Series)
{
    public static int ValueOf(int feature) => 1 + (2 * feature);

    public static int ImpliedOf(int feature) => 2 + (2 * feature);
}
