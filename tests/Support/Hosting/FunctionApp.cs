using System.Text.Json.Nodes;
using CliWrap;

namespace IdkS.Tests.Support.Hosting;

/// <summary>The Function app's build output.</summary>
internal static class FunctionApp
{
    /// <summary>The build of the same configuration and framework as the running program's.</summary>
    public static string Folder { get; } = FolderLike(new DirectoryInfo(AppContext.BaseDirectory));

    /// <summary>Each function as the host sees it.</summary>
    public static IEnumerable<JsonNode> Functions =>
        JsonNode.Parse(File.ReadAllText(Path.Combine(Folder, "functions.metadata")))!.AsArray().OfType<JsonNode>();

    public static IEnumerable<JsonNode> Triggers(string type) =>
        Functions.SelectMany(function => function["bindings"]!.AsArray().OfType<JsonNode>())
            .Where(binding => (string?)binding["type"] == type);

    /// <summary>The command with which a host starts the worker.</summary>
    public static Command Command(string folder, Uri host, IReadOnlyDictionary<string, string?> settings) => CliWrap.Cli.Wrap("dotnet")
        .WithArguments(
        [
            "IdkS.Functions.dll", "--functions-uri", host.ToString(), "--functions-worker-id", "worker",
            "--functions-request-id", "request", "--functions-grpc-max-message-length", "2147483647",
        ])
        .WithWorkingDirectory(folder)
        .WithEnvironmentVariables(variables => variables
            .Set("FUNCTIONS_APPLICATION_DIRECTORY", folder)
            .Set("FUNCTIONS_WORKER_RUNTIME", "dotnet-isolated")

            // Nothing may leave this machine: no export to a developer's own resource, and none of the exporter's usage statistics.
            .Set("APPLICATIONINSIGHTS_CONNECTION_STRING", null)
            .Set("APPLICATIONINSIGHTS_AUTHENTICATION_STRING", null)
            .Set("APPLICATIONINSIGHTS_STATSBEAT_DISABLED", "true")
            .Set("APPLICATIONINSIGHTS_SDKSTATS_DISABLED", "true")
            .Set(settings))
        .WithValidation(CommandResultValidation.None);

    private static string FolderLike(DirectoryInfo output) => Repository.PathOf($"src/Functions/bin/{output.Parent!.Name}/{output.Name}");
}
