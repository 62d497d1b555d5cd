using IdkS.Cli.Sending;

namespace IdkS.Cli.Tests.Sending;

public sealed class HubAddressTests
{
    private const string Connection = "Endpoint=sb://plant.servicebus.windows.net/;SharedAccessKeyName=k;SharedAccessKey=s";

    [Theory]
    [InlineData("plant.servicebus.windows.net/readings", "readings", true)]
    [InlineData("plant.servicebus.windows.net", "telemetry", true)]
    [InlineData("https://plant.servicebus.windows.net:443/readings/", "readings", true)]
    [InlineData($"{Connection};EntityPath=readings", "readings", false)]
    [InlineData(Connection, "telemetry", false)]
    public void Both_forms_name_a_namespace_and_a_hub(string text, string hub, bool usesIdentity)
    {
        var address = HubAddress.Parse(text)!;

        Assert.Equal(($"plant.servicebus.windows.net/{hub}", usesIdentity), (address.ToString(), address.ConnectionString is null));
    }

    [Theory]
    [InlineData("")]
    [InlineData("telemetry")]
    [InlineData("127.0.0.1:7071")]
    [InlineData("plant.servicebus.windows.net/readings/more")]
    [InlineData("Endpoint=sb://plant.servicebus.windows.net/")]
    [InlineData("HostName=plant.azure-devices.net;DeviceId=pump;SharedAccessKey=s")]
    [InlineData("=;=")]
    public void Anything_else_is_refused(string text) => Assert.Null(HubAddress.Parse(text));
}
