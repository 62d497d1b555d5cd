using IdkS.Service.Settings;
using Microsoft.Extensions.Configuration;

namespace IdkS.Service.Tests.Settings;

public sealed class WebhookSettingsTests
{
    [Fact]
    public void Empty_values_as_the_template_sets_them_leave_it_off()
    {
        var settings = Read(":Url=", ":Secret=", ":Format=");

        Assert.Equal((false, "json", 0.4), (settings.IsOn, settings.Format, settings.MinSeverity));
    }

    [Theory]
    [InlineData("https://example.com/hook?sig=a%2Fb")]
    [InlineData("http://localhost:9000/hook")]
    [InlineData("http://127.0.0.1:9000")]
    [InlineData("http://[::1]:9000")]
    public void An_address_is_https_or_loopback(string url) => Assert.Null(Read($":Url={url}", ":Format=Slack").FindFault());

    [Theory]
    [InlineData(":Uri=https://example.com/private", "'Uri'")]
    [InlineData("=https://example.com/private", "IdkS:Webhook")]
    [InlineData(":MinSeverity=40", "MinSeverity must be from 0 to 1")]
    [InlineData(":MinSeverity=NaN", "MinSeverity must")]
    [InlineData(":Format=private", "Format must be json, teams or slack")]
    [InlineData(":DashboardUrl=https://example.com/api/dashboard?code=private", "DashboardUrl must")]
    public void A_wrong_setting_is_named_and_not_quoted(string setting, string message)
    {
        var error = Assert.Throws<SettingsException>(() => Read(setting));

        Assert.Contains(message, error.Message);
        Assert.DoesNotContain("private", $"{error}");
    }

    [Theory]
    [InlineData(":Url=http://example.com/private", "Url must be an https address")]
    [InlineData(":Url=http://localhost.example.com/private", "Url must")]
    [InlineData(":Url=http://127.0.0.1@example.com/private", "Url must")]
    [InlineData(":Url=https://user:private@example.com", "no user name or password")]
    [InlineData(":Url=example.com/private", "Url must")]
    [InlineData(":Url=/private", "Url must")]
    [InlineData(":Url=@Microsoft.KeyVault(SecretName=private)", "not resolved")]
    [InlineData(":Secret=whsec_private!", "Secret must be whsec_ and then")]
    [InlineData(":Secret=whsec_", "Secret must")]
    [InlineData(":Secret=@Microsoft.KeyVault(SecretName=private)", "not resolved")]
    public void A_wrong_address_or_secret_lets_the_app_start_and_is_named_and_not_quoted(string setting, string message)
    {
        var fault = Read(setting).FindFault();

        Assert.Contains(message, fault);
        Assert.DoesNotContain("private", fault);
    }

    [Theory]
    [InlineData("https://hooks.slack.com/services/a", "", "slack")]
    [InlineData("https://default1.2.environment.api.powerplatform.com:443/powerautomate/a", "", "teams")]
    [InlineData("https://contoso.webhook.office.com/webhookb2/a", "", "teams")]
    [InlineData("https://prod-1.westeurope.logic.azure.com/workflows/a", "", "json")]
    [InlineData("https://hooks.slack.com.example.com/hooks.slack.com", "", "json")]
    [InlineData("https://default1.2.environment.api.powerplatform.com/a", "json", "json")]
    public void Teams_and_slack_are_known_by_their_address_unless_a_format_is_set(string url, string set, string format) =>
        Assert.Equal(format, Read($":Url={url}", $":Format={set}").Format);

    private static WebhookSettings Read(params string[] settings) => ServiceSettings.Read(
        new ConfigurationBuilder().AddCommandLine([.. settings.Select(each => $"IdkS:Webhook{each}")]).Build()).Webhook;
}
