using static IdkS.Telemetry.Tests.Events;

namespace IdkS.Telemetry.Tests.Shapes;

public class HubPropertiesTests
{
    [Theory]
    [InlineData("iothub-connection-device-id")]
    [InlineData("iotcentral-device-id")]
    public void The_body_cannot_claim_another_device(string property) => Assert.Equal(
        "real v=1",
        Decode(Of("""{"deviceId":"other","v":1}""") with
        {
            SystemProperties = Properties(property, "real"),
            Properties = Properties(property, "forged"),
        }));

    [Theory]
    [InlineData("iothub-message-source", "twinChangeEvents")]
    [InlineData("iothub-message-source", "deviceLifecycleEvents")]
    [InlineData("iothub-message-source", "deviceConnectionStateEvents")]
    [InlineData("iothub-message-source", "digitalTwinChangeEvents")]
    [InlineData("iotcentral-message-source", "properties")]
    public void Other_messages_than_telemetry_are_skipped(string property, string source) =>
        Assert.Equal(Skipped, Decode(Of("""{"setPoint":4}""") with { SystemProperties = Properties(property, source) }));

    [Fact]
    public void A_component_prefixes_its_features_and_the_creation_time_dates_them() => Assert.Equal(
        "oven@2026-03-01T08:00:00 zone2.temperature=180",
        Decode(Of("""{"temperature":180}""") with
        {
            SystemProperties = Properties(
                "iothub-connection-device-id",
                "oven",
                "iothub-message-source",
                "Telemetry",
                "dt-subject",
                "zone2"),
            Properties = Properties("iothub-creation-time-utc", "2026-03-01T08:00:00Z"),
        }));

    [Theory]
    [InlineData("ce-")]
    [InlineData("ce_")]
    [InlineData("cloudEvents:")]
    [InlineData("")]
    public void A_cloud_event_s_subject_outranks_the_partition_key(string prefix) => Assert.Equal(
        "silo@2026-03-01T08:00:00 v=1",
        Decode(Of("""{"v":1}""") with
        {
            PartitionKey = "topic",
            Properties = Properties($"{prefix}specversion", "1.0", $"{prefix}subject", "silo", $"{prefix}time", "2026-03-01T08:00:00Z"),
        }));

    [Fact]
    public void Any_other_subject_is_not_an_id() =>
        Assert.Equal("key value=1", Decode(Of("1") with { PartitionKey = "key", Properties = Properties("subject", "daily") }));
}
