namespace IdkS.Kernel.Vectors;

/// <summary>For a run of points, the number of the nearest centre and the squared distance to it.</summary>
internal readonly ref struct Assignments
{
    /// <summary>Divides a buffer into its two halves.</summary>
    public Assignments(Span<float> buffer)
        : this(buffer[..(buffer.Length / 2)], buffer[(buffer.Length / 2)..])
    {
    }

    private Assignments(Span<float> centres, Span<float> distances)
    {
        Centres = centres;
        Distances = distances;
    }

    public Span<float> Centres { get; }

    public Span<float> Distances { get; }

    public int Length => Centres.Length;

    public Assignments Slice(int start, int length) => new(Centres.Slice(start, length), Distances.Slice(start, length));

    public void CopyTo(Assignments destination)
    {
        Centres.CopyTo(destination.Centres);
        Distances.CopyTo(destination.Distances);
    }
}
