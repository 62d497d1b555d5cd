using System.Diagnostics;

namespace IdkS.Core.Tests;

public class ExampleTests
{
    [Fact]
    public async Task The_example_finds_its_spike_and_nothing_else()
    {
        var start = new ProcessStartInfo("dotnet", [Beside("IdkS.Example.dll")]) { RedirectStandardOutput = true };
        start.Environment["DOTNET_SYSTEM_GLOBALIZATION_INVARIANT"] = "1";
        using var example = Process.Start(start);

        Assert.Equal("Minute 900: vibration is 0.2, expected 0.02", (await example.StandardOutput.ReadToEndAsync()).Trim());
    }

    [Fact]
    public void The_manual_shows_the_example_as_it_is() =>
        Assert.Contains(File.ReadAllText(Beside("Example/Program.cs")), File.ReadAllText(Beside("Example/library.md")), StringComparison.Ordinal);

    private static string Beside(string name) => Path.Combine(AppContext.BaseDirectory, name);
}
