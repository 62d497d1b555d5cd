using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace IdkS.Kernel.Vectors;

// The loops that ask which sphere a point is in, once its distances are known.
internal sealed partial class VectorGeometry<T>
{
    [MethodImpl(HotLoop)]
    public override void Tally(Assignments points, ReadOnlySpan<float> radii, Span<int> counts, int sign)
    {
        if (radii.Length > 4 && radii.Length <= 8 * T.Count && points.Length >= 16 * Math.Max(Stride, radii.Length))
        {
            var taken = TallyBytes(points, radii, counts, sign);
            points = points.Slice(taken, points.Length - taken);
        }

        nint vectorised = Vectorised(points, radii);
        ref var centres = ref MemoryMarshal.GetReference(points.Centres);
        ref var distances = ref MemoryMarshal.GetReference(points.Distances);
        for (var sphere = 0; vectorised > 0 && sphere < radii.Length; sphere++)
        {
            T number = T.All(sphere), radius = T.All(radii[sphere]);
            var inside = 0;
            for (nint first = 0; first < vectorised; first += T.Count)
            {
                var reach = T.IfEqual(T.Load(in centres, first), number, radius, default);
                inside += BitOperations.PopCount(T.WhereLess(T.Load(in distances, first), reach));
            }

            counts[sphere] += sign * inside;
        }

        ref var radius0 = ref MemoryMarshal.GetReference(radii);
        ref var count0 = ref MemoryMarshal.GetReference(counts[..radii.Length]);
        for (nint point = vectorised, end = points.Length; point < end; point++)
        {
            var sphere = float.ConvertToIntegerNative<nint>(Unsafe.Add(ref centres, point));
            Unsafe.Add(ref count0, sphere) += sign * (Unsafe.Add(ref distances, point) < Unsafe.Add(ref radius0, sphere) ? 1 : 0);
        }
    }

    [MethodImpl(HotLoop)]
    public override void AddMass(Assignments points, ReadOnlySpan<float> radii, ReadOnlySpan<int> counts, Span<float> mass)
    {
        var vectorised = Vectorised(points, radii);
        ref var centres = ref MemoryMarshal.GetReference(points.Centres);
        ref var distances = ref MemoryMarshal.GetReference(points.Distances);
        ref var sums = ref MemoryMarshal.GetReference(mass[..points.Length]);
        for (var sphere = 0; vectorised > 0 && sphere < radii.Length; sphere++)
        {
            T number = T.All(sphere), radius = T.All(radii[sphere]), count = T.All(counts[sphere]);
            for (nint first = 0; first < vectorised; first += T.Count)
            {
                var reach = T.IfEqual(T.Load(in centres, first), number, radius, default);
                T.Store(T.Add(T.Load(in sums, first), T.IfLess(T.Load(in distances, first), reach, count, default)), ref sums, first);
            }
        }

        for (var point = vectorised; point < points.Length; point++)
        {
            var sphere = float.ConvertToIntegerNative<int>(points.Centres[point]);
            mass[point] += counts[sphere] * (points.Distances[point] < radii[sphere] ? 1 : 0);
        }
    }

    [MethodImpl(HotLoop)]
    public override void Locate(ReadOnlySpan<float> distances, Span<float> nearest, Span<float> centres)
    {
        ref var distance0 = ref MemoryMarshal.GetReference(distances);
        for (var first = 0; first < nearest.Length; first += T.Count)
        {
            T best = T.All(float.PositiveInfinity), centre = default, number = default;
            for (nint at = first; at < distances.Length; at += nearest.Length)
            {
                KeepNearer(T.Load(in distance0, at), number, ref best, ref centre);
                number = T.Add(number, T.All(1));
            }

            T.Store(best, ref nearest[first], 0);
            T.Store(centre, ref centres[first], 0);
        }
    }

    /// <summary>For many points and spheres. It writes each point's sphere as a byte, and counts four times as many at once.</summary>
    /// <returns>How many points it has taken.</returns>
    [MethodImpl(HotLoop)]
    private static int TallyBytes(Assignments points, ReadOnlySpan<float> radii, Span<int> counts, int sign)
    {
        const int Chunk = 2048;
        Span<float> table = stackalloc float[8 * T.Count], packed = stackalloc float[Chunk / 4];
        radii.CopyTo(table);
        var whole = points.Length / Stride * Stride;
        for (var start = 0; start < whole; start += Chunk)
        {
            var length = Math.Min(Chunk, whole - start);
            for (var at = 0; at < length; at += Stride)
            {
                ref var centres = ref points.Centres[start + at];
                ref var distances = ref points.Distances[start + at];
                T a = T.Load(in centres, 0), b = T.Load(in centres, T.Count);
                T c = T.Load(in centres, 2 * T.Count), d = T.Load(in centres, 3 * T.Count);
                T radiusA = default, radiusB = default, radiusC = default, radiusD = default, outside = T.All(byte.MaxValue);
                for (var first = 0; first < radii.Length; first += T.Count)
                {
                    T some = T.Load(in table[0], first), from = T.All(first);
                    radiusA = T.IfLess(a, from, radiusA, T.Pick(some, a, first));
                    radiusB = T.IfLess(b, from, radiusB, T.Pick(some, b, first));
                    radiusC = T.IfLess(c, from, radiusC, T.Pick(some, c, first));
                    radiusD = T.IfLess(d, from, radiusD, T.Pick(some, d, first));
                }

                a = T.IfLess(T.Load(in distances, 0), radiusA, a, outside);
                b = T.IfLess(T.Load(in distances, T.Count), radiusB, b, outside);
                c = T.IfLess(T.Load(in distances, 2 * T.Count), radiusC, c, outside);
                d = T.IfLess(T.Load(in distances, 3 * T.Count), radiusD, d, outside);
                T.Store(T.AsBytes(a, b, c, d), ref packed[at / 4], 0);
            }

            var spheres = MemoryMarshal.AsBytes(packed)[..length];
            for (var sphere = 0; sphere < radii.Length; sphere++)
            {
                counts[sphere] += sign * spheres.Count((byte)sphere);
            }
        }

        return whole;
    }

    /// <summary>How many points to take in vectors. A pass for each sphere beats one scalar pass only with few spheres.</summary>
    private static int Vectorised(Assignments points, ReadOnlySpan<float> radii) =>
        radii.Length <= T.Count ? points.Length & -T.Count : 0;
}
