namespace IdkS.State;

/// <summary>Writes or reads a part's fields, so that one method lists them for both directions. Reading holds each to its range.</summary>
internal interface IStateFields
{
    void Count(scoped ref int count, int most);

    void Count(scoped ref long count, long most = long.MaxValue / 4);

    /// <summary>Numbers no further from 0 than <see cref="StateWriter.LargestNumber"/>.</summary>
    void Numbers(scoped Span<double> numbers);

    /// <inheritdoc cref="Numbers(Span{double})"/>
    void Numbers(scoped Span<float> numbers);

    void Number(scoped ref double number);

    void Bytes(scoped Span<byte> bytes);
}
