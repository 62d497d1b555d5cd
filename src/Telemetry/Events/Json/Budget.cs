namespace IdkS.Telemetry.Json;

/// <summary>What one event has used of its limits, summed over everything that is packed inside it.</summary>
/// <remarks>It also hands out the event's values, and can hand the same ones to the next, which spares allocating them.</remarks>
internal sealed class Budget
{
    private const int KeptValues = 1024;

    private JsonValue?[] _kept = [];
    private int _values;
    private int _bytes;

    public static void CheckNesting(int depth)
    {
        if (depth > Limits.Nesting)
        {
            throw Refusal("is nested deeper than", Limits.Nesting, "levels");
        }
    }

    public static void CheckReadings(int count)
    {
        if (count > Limits.ReadingsPerEvent)
        {
            throw Refusal("holds more than", Limits.ReadingsPerEvent, "readings");
        }
    }

    /// <summary>
    /// Starts on the next event, whose values overwrite those of this one. False if this one was too large to keep hold of.
    /// </summary>
    public bool TryReset()
    {
        if (_values > KeptValues || _bytes > Limits.EventBytes)
        {
            return false;
        }

        (_values, _bytes) = (0, 0);
        _kept = _kept.Length == 0 ? new JsonValue[KeptValues] : _kept;
        return true;
    }

    public JsonValue NewValue(JsonKind kind, ReadOnlyMemory<byte> raw = default, double number = double.NaN)
    {
        var index = _values;
        SpendValues(1);
        return index < _kept.Length ? (_kept[index] ??= new(kind)).Reset(kind, raw, number) : new(kind, raw, number);
    }

    public void SpendValues(int count)
    {
        if ((_values += count) > Limits.ValuesPerEvent)
        {
            throw Refusal("holds more than", Limits.ValuesPerEvent, "values");
        }
    }

    public void SpendBytes(int count)
    {
        if ((_bytes += count) > Limits.InflatedBytes)
        {
            throw Refusal("inflates to more than", Limits.InflatedBytes, "bytes");
        }
    }

    private static RefusalException Refusal(string excess, int limit, string unit) =>
        new($"The event {excess} the limit of {limit:N0} {unit}.");
}
