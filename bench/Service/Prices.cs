using IdkS.Tests.Support.Faults;

namespace IdkS.Bench.Service;

/// <summary>List prices in US dollars, as in docs/cost.md.</summary>
internal static class Prices
{
    public static double Of(StorageCall call) => (call.IsStateWrite ? 0.054 : call.IsStateRead ? 0.0043 : 0.00036) / 10_000;
}
