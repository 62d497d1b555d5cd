using IdkS.Service.Settings;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace IdkS.Service.Tests.Settings;

public sealed class SettingsTests
{
    [Fact]
    public void No_settings_give_the_detectors_defaults() => Assert.Equal(new DetectorOptions(), Start().For("a"));

    [Fact]
    public void An_id_overrides_a_long_prefix_which_overrides_a_short_one()
    {
        var options = Start(
            "Detector:Window=1000",
            "Streams:0:Id=plant/北/Pump 1",
            "Streams:0:Shingle=8",
            "Streams:north:Prefix=plant/北/",
            "Streams:north:Shingle=4",
            "Streams:north:Sensitivity=high",
            "Streams:plant:Prefix=plant/",
            "Streams:plant:Sensitivity=Low",
            "Streams:plant:Step=50");
        var plant = new DetectorOptions { Window = 1000, Step = 50, Sensitivity = Sensitivity.Low };

        Assert.Equal(new DetectorOptions { Window = 1000 }, options.For("Plant/北/Pump 1"));
        Assert.Equal(plant, options.For("plant/south"));
        Assert.Equal(plant with { Sensitivity = Sensitivity.High, Shingle = 4 }, options.For("plant/北/pump 1"));
        Assert.Equal(plant with { Sensitivity = Sensitivity.High, Shingle = 8 }, options.For("plant/北/Pump 1"));
    }

    [Theory]
    [InlineData("Detector:Window=50", 50)]
    [InlineData("Streams:0:Id=a Streams:0:Window=50", 50)]
    [InlineData("Detector:Window=50 Streams:0:Id=a Streams:0:Window=500", 100)]
    [InlineData("Detector:Step=20 Streams:0:Prefix=a Streams:1:Id=a Streams:1:Window=50", 20)]
    public void A_step_that_nobody_chose_fits_the_window(string settings, int step) =>
        Assert.Equal(step, Start(settings.Split(' ')).For("a").Step);

    [Fact]
    public void Minimum_deviations_take_any_feature_name_and_add_to_those_inherited()
    {
        var options = Start(
            "Detector:MinimumDeviations:0:Feature=ns=2;s=Motor:Temp",
            "Detector:MinimumDeviations:0:Value=0.5",
            "Detector:MinimumDeviations:1:Feature=t",
            "Detector:MinimumDeviations:1:Value=1",
            "Streams:0:Id=a",
            "Streams:0:MinimumDeviations:lower:Feature=t",
            "Streams:0:MinimumDeviations:lower:Value=2",
            "Streams:0:MinimumDeviations:upper:Feature=T",
            "Streams:0:MinimumDeviations:upper:Value=3");

        Assert.Equal(
            new Dictionary<string, double> { ["ns=2;s=Motor:Temp"] = 0.5, ["t"] = 2, ["T"] = 3 },
            options.For("a").MinimumDeviations);
        Assert.Equal(1, options.For("b").MinimumDeviations["t"]);
    }

    [Fact]
    public void Feature_types_overrule_those_inherited()
    {
        var options = Start(
            "Detector:FeatureTypes:0:Feature=wind",
            "Detector:FeatureTypes:0:Type=angle",
            "Streams:0:Id=a",
            "Streams:0:FeatureTypes:0:Feature=wind",
            "Streams:0:FeatureTypes:0:Type=gauge");

        Assert.Equal(FeatureType.Gauge, options.For("a").FeatureTypes["wind"]);
        Assert.Equal(FeatureType.Angle, options.For("b").FeatureTypes["wind"]);
    }

    [Theory]
    [InlineData("Detector:FeatureTypes:0:Feature=t", "FeatureTypes:0 needs both a Feature and a Type")]
    [InlineData("Detector:FeatureTypes:0:Feature=t Detector:FeatureTypes:0:Type=dial", "FeatureTypes:0:Type")]
    [InlineData("Detector:Window=3", "IdkS:Detector: Window is 3")]
    [InlineData("Detector:Window=many", "IdkS:Detector:Window")]
    [InlineData("Detector:Sensitivity=extreme", "IdkS:Detector:Sensitivity")]
    [InlineData("Detector:Sensitivity=7", "Sensitivity is 7")]
    [InlineData("Detector:Windwo=100", "Unknown or misplaced in section IdkS: 'Windwo'")]
    [InlineData("Sensitivity=high", "Sensitivity")]
    [InlineData("Detector:MinimumDeviations:temperature=0.5", "MinimumDeviations:temperature")]
    [InlineData("Detector:MinimumDeviations:0:Feature=t", "needs both a Feature and a Value")]
    [InlineData("Detector:MinimumDeviations:0:Feature=t Detector:MinimumDeviations:0:Value=0,5", "MinimumDeviations:0:Value")]
    [InlineData("Detector:MinimumDeviations:0:Feature=t Detector:MinimumDeviations:0:Value=-1", "'t' is -1")]
    [InlineData("Streams:pump:Shingle=4", "IdkS:Streams:pump: It needs either an Id or a Prefix")]
    [InlineData("Streams:pump=high", "Streams:pump")]
    [InlineData("Streams:0:Id=a Streams:0:Prefix=a", "either an Id or a Prefix")]
    [InlineData("Streams:0:Id=a Streams:1:Id=a", "also names 'a'")]
    [InlineData("Streams:0:Id=a Streams:0:Shingel=4", "Shingel")]
    [InlineData("Streams:0:Id=a Streams:0:Shingle=x", "IdkS:Streams:0:Shingle")]
    [InlineData("Streams:0:Prefix=a Streams:0:Window=200 Streams:1:Id=ab Streams:1:Step=300", "IdkS:Streams:1: Step is 300")]
    [InlineData("Detector:Step=100 Streams:0:Id=a Streams:0:Window=50", "IdkS:Streams:0: Step is 100")]
    [InlineData("Telemetry:TimePath=a..b", "IdkS:Telemetry")]
    [InlineData("Storage:Prefix=My-Data", "IdkS:Storage: Prefix is 'My-Data'")]
    [InlineData("Storage:Connection=Elsewhere", "set Elsewhere to a connection string")]
    [InlineData("Storage:Connection=AccountKey=secret", "the name of another setting")]
    [InlineData("RetentionDays=0", "IdkS:RetentionDays is 0")]
    [InlineData("CacheMegabytes=-1", "IdkS:CacheMegabytes is -1")]
    public void A_wrong_setting_stops_the_start_and_is_named(string settings, string message) =>
        Assert.Contains(message, Assert.Throws<SettingsException>(() => Start(settings.Split(' '))).Message);

    private static StreamOptions Start(params string[] settings)
    {
        string[] all = ["AzureWebJobsStorage=UseDevelopmentStorage=true", .. settings.Select(setting => $"IdkS:{setting}")];
        using var services = new ServiceCollection()
            .AddIdkS(new ConfigurationBuilder().AddCommandLine(all).Build())
            .BuildServiceProvider(new ServiceProviderOptions { ValidateOnBuild = true });
        return services.GetRequiredService<StreamOptions>();
    }
}
