namespace IdkS.State;

/// <summary>Writes or reads a part's fields, so that one method lists them for both directions. Reading holds each to its range.</summary>
internal interface IStateFields
{
    void Count(scoped ref int count, int most);

    void Count(scoped ref long count, long most = long.MaxValue / 4);

    /// <summary>A count that stops at a tuned number. A state that was saved under a higher one still opens.</summary>
    void Capped(scoped ref int count, int cap);

    /// <summary>The length of a list whose items follow.</summary>
    /// <returns>What was written, or what has been read.</returns>
    int Length(int length);

    void Text(scoped ref string text);

    /// <summary>Numbers no further from 0 than <see cref="StateWriter.LargestNumber"/>.</summary>
    void Numbers(scoped Span<double> numbers);

    /// <inheritdoc cref="Numbers(Span{double})"/>
    void Numbers(scoped Span<float> numbers);

    void Number(scoped ref double number);

    void Bytes(scoped Span<byte> bytes);
}
