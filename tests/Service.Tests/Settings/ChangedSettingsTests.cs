using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Settings;

public sealed class ChangedSettingsTests : ServiceTest
{
    [Fact]
    public async Task New_settings_keep_the_stored_window()
    {
        await WarmUpAsync("a");
        var before = await TemperaturesAsync(Instance);
        Deployment.Settings["IdkS:Streams:0:Id"] = "a";
        Deployment.Settings["IdkS:Streams:0:Shingle"] = "4";
        Deployment.Settings["IdkS:Streams:0:Sensitivity"] = "low";
        var restarted = Deployment.Start();

        Assert.Equal(1, (await restarted.IngestAsync(Hub.Spike("a"))).Anomalies);

        var stream = await restarted.StreamAsync("a");
        Assert.Equal(("ready", 301), ((string)stream["status"], (int)stream["readings"]));
        Assert.Equal((4, "low"), ((int)stream["settings"]["shingle"], (string)stream["settings"]["sensitivity"]));
        Assert.Equal(before[^200..], (await TemperaturesAsync(restarted))[^201..^1]);
    }

    [Fact]
    public async Task A_minimum_deviation_quietens_only_its_own_stream()
    {
        await WarmUpAsync("a", "A");
        Deployment.Settings["IdkS:Streams:0:Id"] = "a";
        Deployment.Settings["IdkS:Streams:0:MinimumDeviations:0:Feature"] = "temperature";
        Deployment.Settings["IdkS:Streams:0:MinimumDeviations:0:Value"] = "600";

        await Deployment.Start().IngestAsync(Hub.Spike("a"), Hub.Spike("A"));

        Assert.Equal(["A"], (await Instance.ListAsync("anomalies")).Field<string>("stream"));
    }

    [Fact]
    public async Task Another_prefix_is_another_deployment()
    {
        var seen = await WarmUpAsync("a");
        Deployment.Settings["IdkS:Storage:Prefix"] = "replay";

        Assert.Equal(seen.Length, (await Deployment.Start().IngestAsync(seen)).Accepted);
    }

    private static async Task<double[]> TemperaturesAsync(ServiceInstance instance)
    {
        var features = (await instance.GetAsync("stream/window?id=a"))["features"].AsArray();
        return [.. features.Single(feature => (string)feature["name"] == "temperature")["values"].AsArray().GetValues<double>()];
    }
}
