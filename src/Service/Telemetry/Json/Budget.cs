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

    private static RefusalException Refusal(string excess, int limit, string unit) => new($"The event {excess} the limit of {limit:N0} {unit}.");
}
