using System.CommandLine;
using System.Net;

namespace IdkS.Cli;

internal static class OptionRules
{
    public static void RequirePort(this Option<int> option) =>
        option.Require(port => port is >= 0 and <= IPEndPoint.MaxPort, $"from 0 to {IPEndPoint.MaxPort}");

    /// <summary>Makes a value that breaks the rule a usage error: "--port must be <paramref name="allowed"/>."</summary>
    public static void Require<T>(this Option<T> option, Func<T, bool> rule, string allowed) => option.Validators.Add(result =>
    {
        T value;
        try
        {
            value = result.GetValueOrDefault<T>();
        }
        catch (InvalidOperationException)
        {
            // Text that is no T at all, which the parser reports itself.
            return;
        }

        if (!rule(value))
        {
            result.AddError($"{option.Name} must be {allowed}.");
        }
    });
}
