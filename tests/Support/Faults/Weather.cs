namespace IdkS.Tests.Support.Faults;

/// <summary>Gives a share of all calls a fault of any kind.</summary>
internal sealed class Weather(int seed, double faultRate)
{
    private static readonly Fault[] Kinds = Enum.GetValues<Fault>();

    private readonly Random _random = new(~seed);

    public int Faults { get; private set; }

    public Fault? Next(StorageCall _)
    {
        lock (_random)
        {
            if (_random.NextDouble() >= faultRate)
            {
                return null;
            }

            Faults++;
            return Kinds[_random.Next(Kinds.Length)];
        }
    }
}
