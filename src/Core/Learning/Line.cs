using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using IdkS.State;

namespace IdkS.Learning;

/// <summary>Predicts each coordinate from all the others, by a straight line through some points.</summary>
/// <remarks>
/// One inverse correlation matrix holds all the regressions: each of its columns, over its diagonal entry, gives one residual.
/// Rows of numbers are padded to whole vectors of four. No sum crosses lanes, so every processor rounds alike.
/// </remarks>
internal sealed class Line(int dimensions)
{
    // A point is held to twice the reach of the second widest of these parts, so that one wild value cannot turn the line.
    private const int Parts = 8;

    /// <summary>Added to the correlations' diagonal, so that twin sensors leave the line defined.</summary>
    private const double Ridge = 0.001;

    private const float LargestWeight = 1e12f;

    // [coordinate][residual]
    private readonly float[] _weights = new float[dimensions * Padded(dimensions)];

    public int Width { get; } = Padded(dimensions);

    /// <summary>What is left of each coordinate when the others have predicted it, but for a constant.</summary>
    public void Residuals(ReadOnlySpan<float> point, Span<float> residuals)
    {
        var weights = MemoryMarshal.Cast<float, Vector128<float>>(_weights.AsSpan());
        var sums = MemoryMarshal.Cast<float, Vector128<float>>(residuals);
        for (int lane = 0, stride = Width / 4; lane < sums.Length; lane++)
        {
            var sum = Vector128<float>.Zero;
            for (int index = 0, at = lane; index < dimensions && lane < stride; index++, at += stride)
            {
                sum += weights[at] * point[index];
            }

            sums[lane] = sum;
        }
    }

    /// <summary>What one coordinate adds to the prediction of another.</summary>
    public float Slope(int from, int to) => from == to ? 0 : -Row(_weights, from)[to];

    /// <summary>Fits the line to some padded points, which it overwrites.</summary>
    public void Fit(Span<float> points)
    {
        Span<float> deviations = stackalloc float[Width];
        Standardise(points, deviations);
        Correlate(points);
        Invert();
        Span<float> diagonal = stackalloc float[dimensions];
        for (var index = 0; index < dimensions; index++)
        {
            diagonal[index] = Row(_weights, index)[index];
        }

        for (var from = 0; from < dimensions; from++)
        {
            var weights = Row(_weights, from);
            for (var to = 0; to < dimensions; to++)
            {
                var weight = weights[to] / diagonal[to] * (deviations[to] / deviations[from]);
                weights[to] = from == to ? 1 : float.IsFinite(weight) ? Math.Clamp(weight, -LargestWeight, LargestWeight) : 0;
            }
        }
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        state.Numbers(_weights);
        foreach (var weight in _weights)
        {
            StateReader.Require(Math.Abs(weight) <= LargestWeight, "a weight is out of range");
        }
    }

    private static int Padded(int count) => (count + 3) & ~3;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddScaled(Span<float> sums, ReadOnlySpan<float> values, float factor)
    {
        var targets = MemoryMarshal.Cast<float, Vector128<float>>(sums);
        var sources = MemoryMarshal.Cast<float, Vector128<float>>(values)[..targets.Length];
        for (var at = 0; at < targets.Length; at++)
        {
            targets[at] += sources[at] * factor;
        }
    }

    private Span<float> Row(Span<float> matrix, int index) => matrix.Slice(index * Width, Width);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Standardise(Span<float> points, Span<float> deviations)
    {
        var vectors = MemoryMarshal.Cast<float, Vector128<float>>(points);
        var (stride, count) = (Width / 4, points.Length / Width);
        for (var lane = 0; lane < stride; lane++)
        {
            Vector128<float> widest = default, second = default, sum = default, squares = default;
            for (var part = 0; part < Parts; part++)
            {
                var reach = Vector128<float>.Zero;
                for (int row = count * part / Parts, end = count * (part + 1) / Parts; row < end; row++)
                {
                    reach = Vector128.MaxNative(reach, Vector128.Abs(vectors[(row * stride) + lane]));
                }

                (widest, second) = (Vector128.MaxNative(widest, reach), Vector128.MaxNative(second, Vector128.MinNative(widest, reach)));
            }

            for (var at = lane; at < vectors.Length; at += stride)
            {
                sum += vectors[at] = Vector128.ClampNative(vectors[at], -2 * second, 2 * second);
            }

            var mean = sum / count;
            for (var at = lane; at < vectors.Length; at += stride)
            {
                var difference = vectors[at] -= mean;
                squares += difference * difference;
            }

            // What hardly moves beside its size is a constant, and the rest of it is rounding.
            var moves = Vector128.GreaterThan(squares, mean * mean * (count * 1e-6f));
            var length = Vector128.Sqrt(squares) & moves;
            var factor = (Vector128<float>.One / length) & moves;
            length.CopyTo(deviations[(4 * lane)..]);
            for (var at = lane; at < vectors.Length; at += stride)
            {
                vectors[at] *= factor;
            }
        }
    }

    // Four rows of the matrix at a time stay in registers.
    private void Correlate(ReadOnlySpan<float> points)
    {
        var vectors = MemoryMarshal.Cast<float, Vector128<float>>(points);
        var stride = Width / 4;
        Span<Vector128<float>> tile = stackalloc Vector128<float>[4];
        for (var down = 0; down < stride; down++)
        {
            for (var across = 0; across <= down; across++)
            {
                Vector128<float> a = default, b = default, c = default, d = default;
                for (var at = 0; at < vectors.Length; at += stride)
                {
                    var (factors, values) = (vectors[at + down], vectors[at + across]);
                    (a, b) = (a + (values * factors[0]), b + (values * factors[1]));
                    (c, d) = (c + (values * factors[2]), d + (values * factors[3]));
                }

                (tile[0], tile[1], tile[2], tile[3]) = (a, b, c, d);
                for (var cell = 0; cell < 16; cell++)
                {
                    var (row, column) = ((4 * down) + (cell / 4), (4 * across) + (cell % 4));
                    if (row < dimensions && column <= row)
                    {
                        var correlation = row == column ? 1 + (float)Ridge : tile[cell / 4][cell % 4];
                        Row(_weights, row)[column] = Row(_weights, column)[row] = correlation;
                    }
                }
            }
        }
    }

    // Gauss-Jordan in place. With the ridge the matrix is positive definite, so it needs no pivoting.
    private void Invert()
    {
        for (var pivot = 0; pivot < dimensions; pivot++)
        {
            var pivotRow = Row(_weights, pivot);
            var scale = 1 / pivotRow[pivot];
            pivotRow[pivot] = 1;
            foreach (ref var weight in pivotRow[..dimensions])
            {
                weight *= scale;
            }

            for (var other = 0; other < dimensions; other++)
            {
                if (other != pivot)
                {
                    var row = Row(_weights, other);
                    (var factor, row[pivot]) = (row[pivot], 0);
                    AddScaled(row, pivotRow, -factor);
                }
            }
        }
    }
}
