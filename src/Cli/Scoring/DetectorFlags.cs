using System.CommandLine;
using System.CommandLine.Parsing;
using IdkS.Service.Settings;
using IdkS.Telemetry;

namespace IdkS.Cli.Scoring;

/// <summary>The command-line form of <see cref="DetectorOptions"/>. A value out of range is a usage error.</summary>
internal sealed class DetectorFlags
{
    private static readonly DetectorOptions Defaults = new();

    private readonly Option<int?> _psi = Number<int>("--psi", "Centres in each partitioning. By default a ladder from 2 to 64.");
    private readonly Option<int?> _window = Number<int>("--window", $"Readings that the model describes. Default {Defaults.Window}.");
    private readonly Option<int?> _step = Number<int>("--step", $"Readings between updates of the model. Default {Defaults.Step}.");
    private readonly Option<int?> _partitionings =
        Number<int>("--partitionings", $"Random partitionings. Default {Defaults.Partitionings}.");
    private readonly Option<long?> _seed = Number<long>("--seed", $"Equal seeds give equal results. Default {Defaults.Seed}.");
    private readonly Option<int?> _shingle = Number<int>("--shingle", $"Consecutive readings judged together. Default {Defaults.Shingle}.");
    private readonly Option<Scaling?> _scale = Choice.Of<Scaling>("--scale", "Whether units are made comparable. Default window.");
    private readonly Option<Sensitivity?> _sensitivity = Choice.Of<Sensitivity>("--sensitivity", "How readily to alarm. Default normal.");
    private readonly Option<Dictionary<string, DetectorSettings.TypedFeature>> _featureTypes = new("--feature-type")
    {
        HelpName = $"NAME={Choice.List<FeatureType>("|")}",
        Description = "What a feature is, in place of the detector's guess. Repeatable.",
        Arity = ArgumentArity.OneOrMore,
        CustomParser = ParseFeatureTypes,
    };

    public DetectorFlags(Command command)
    {
        Option[] all = [_sensitivity, _featureTypes, _shingle, _window, _step, _psi, _partitionings, _scale, _seed];
        Array.ForEach(all, command.Add);
        command.Validators.Add(parsed =>
        {
            try
            {
                Read(parsed);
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

    private DetectorOptions Read(CommandResult given) => new DetectorSettings
    {
        SampleSize = given.GetValue(_psi),
        Window = given.GetValue(_window),
        Step = given.GetValue(_step),
        Partitionings = given.GetValue(_partitionings),
        Shingle = given.GetValue(_shingle),
        Seed = given.GetValue(_seed),
        Scaling = given.GetValue(_scale),
        Sensitivity = given.GetValue(_sensitivity),
        FeatureTypes = given.GetValue(_featureTypes) ?? [],
    }.ApplyTo(Defaults);

    private static Dictionary<string, DetectorSettings.TypedFeature> ParseFeatureTypes(ArgumentResult given)
    {
        Dictionary<string, DetectorSettings.TypedFeature> types = [];
        foreach (var text in given.Tokens.Select(token => token.Value))
        {
            // A name may hold '=' too.
            var split = text.LastIndexOf('=');
            if (split < 1 || Choice.Find<FeatureType>(text[(split + 1)..]) is not { } type)
            {
                given.AddError($"--feature-type is {Texts.Quote(text)}; it must be NAME={Choice.List<FeatureType>("|")}.");
            }
            else if (!types.TryAdd(text[..split], new() { Feature = text[..split], Type = type }))
            {
                given.AddError($"--feature-type names {Texts.Quote(text[..split])} twice.");
            }
        }

        return types;
    }

    private static string AsFlag(string message) =>
        $"--{message.Replace(nameof(DetectorOptions.SampleSize), "psi", StringComparison.Ordinal).ToLowerInvariant()}";

    private static Option<T?> Number<T>(string name, string description)
        where T : struct => new(name) { HelpName = "N", Description = description };
}
