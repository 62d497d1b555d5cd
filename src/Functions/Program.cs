using IdkS.Functions.Monitoring;
using IdkS.Service;
using IdkS.Service.Settings;
using Microsoft.Azure.Functions.Worker.Builder;
using Microsoft.Extensions.Hosting;

var builder = FunctionsApplication.CreateBuilder(args).ConfigureFunctionsWebApplication();
try
{
    builder.Services.AddIdkS(builder.Configuration);
}
catch (SettingsException error)
{
    // The host logs a worker's standard error. Events wait in the hub until the setting is mended.
    Console.Error.WriteLine($"Error in the app settings: {error.Message}");
    return 1;
}

builder.ExportToApplicationInsights();
await builder.Build().RunAsync();
return 0;
