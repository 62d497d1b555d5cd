using System.CommandLine;
using System.CommandLine.Parsing;
using IdkS.Cli.Files;

namespace IdkS.Cli.Scoring;

/// <summary>The command-line form of <see cref="DetectorOptions"/>. A value out of range is a usage error.</summary>
internal sealed class DetectorFlags
{
    private static readonly DetectorOptions Defaults = new();

    private readonly Option<int?> psi = Number<int>("--psi", "Centres in each partitioning. By default a ladder from 2 to 64.");
    private readonly Option<int?> window = Number<int>("--window", $"Readings that the model describes. Default {Defaults.Window}.");
    private readonly Option<int?> step = Number<int>("--step", $"Readings between updates of the model. Default {Defaults.Step}.");
    private readonly Option<int?> partitionings = Number<int>("--partitionings", $"Random partitionings. Default {Defaults.Partitionings}.");
    private readonly Option<long?> seed = Number<long>("--seed", $"Equal seeds give equal results. Default {Defaults.Seed}.");
    private readonly Option<int?> shingle = Number<int>("--shingle", $"Consecutive readings judged together. Default {Defaults.Shingle}.");
    private readonly Option<Scaling?> scale = Choice.Of<Scaling>("--scale", "Whether units are made comparable. Default window.");
    private readonly Option<Sensitivity?> sensitivity = Choice.Of<Sensitivity>("--sensitivity", "How readily to alarm. Default normal.");

    public DetectorFlags(Command command)
    {
        Option[] all = [sensitivity, shingle, window, step, psi, partitionings, scale, seed];
        Array.ForEach(all, command.Add);
        command.Validators.Add(parsed =>
        {
            try
            {
                Read(parsed).Validate();
            }
            catch (ArgumentException error)
            {
                parsed.AddError(AsFlag(error.Message));
            }
            catch (InvalidOperationException)
            {
                // A value did not parse, which its own option reports.
            }
        });
    }

    public DetectorOptions Read(ParseResult parsed) => Read(parsed.CommandResult);

    private DetectorOptions Read(CommandResult given) => new()
    {
        SampleSize = given.GetValue(psi),
        Window = given.GetValue(window) ?? Defaults.Window,
        Step = given.GetValue(step) ?? Math.Min(Defaults.Step, given.GetValue(window) ?? Defaults.Window),
        Partitionings = given.GetValue(partitionings) ?? Defaults.Partitionings,
        Shingle = given.GetValue(shingle) ?? Defaults.Shingle,
        Seed = given.GetValue(seed) ?? Defaults.Seed,
        Scaling = given.GetValue(scale) ?? Defaults.Scaling,
        Sensitivity = given.GetValue(sensitivity) ?? Defaults.Sensitivity,
    };

    private static string AsFlag(string message) =>
        $"--{message.Replace(nameof(DetectorOptions.SampleSize), "psi", StringComparison.Ordinal).ToLowerInvariant()}";

    private static Option<T?> Number<T>(string name, string description)
        where T : struct => new(name) { HelpName = "N", Description = description };
}
