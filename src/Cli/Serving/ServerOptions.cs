using System.Collections.ObjectModel;
using Microsoft.Extensions.Logging;

namespace IdkS.Cli.Serving;

internal sealed record ServerOptions
{
    /// <summary>0 takes any free port.</summary>
    public int Port { get; init; }

    /// <summary>Where the emulator keeps its files. Null keeps them in memory.</summary>
    public string? DataFolder { get; init; }

    /// <summary>The connection string of a running storage account, to use in place of the emulator.</summary>
    public string? Storage { get; init; }

    /// <summary>Settings such as <c>IdkS:Detector:Window</c>. They take precedence over environment variables.</summary>
    public IReadOnlyDictionary<string, string?> Settings { get; init; } = ReadOnlyDictionary<string, string?>.Empty;

    /// <summary>The least that is written to standard error. Episodes and rejects are warnings.</summary>
    public LogLevel LogLevel { get; init; } = LogLevel.Warning;
}
