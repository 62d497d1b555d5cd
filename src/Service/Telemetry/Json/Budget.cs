namespace IdkS.Service.Telemetry.Json;

/// <summary>What one event has used of its limits, summed over everything that is packed inside it.</summary>
internal sealed class Budget
{
    private int _values;
    private int _bytes;

    public static void CheckNesting(int depth)
    {
        if (depth > Limits.Nesting)
        {
            throw new RefusalException($"The event is nested deeper than the limit of {Limits.Nesting} levels.");
        }
    }

    public static void CheckReadings(int count)
    {
        if (count > Limits.ReadingsPerEvent)
        {
            throw new RefusalException($"The event holds more than the limit of {Limits.ReadingsPerEvent:N0} readings.");
        }
    }

    public void SpendValues(int count)
    {
        if ((_values += count) > Limits.ValuesPerEvent)
        {
            throw new RefusalException($"The event holds more than the limit of {Limits.ValuesPerEvent:N0} values.");
        }
    }

    public void SpendBytes(int count)
    {
        if ((_bytes += count) > Limits.InflatedBytes)
        {
            throw new RefusalException($"The event inflates to more than the limit of {Limits.InflatedBytes:N0} bytes.");
        }
    }
}
