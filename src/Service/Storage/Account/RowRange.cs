using Azure.Data.Tables;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.Findings;

namespace IdkS.Service.Storage.Account;

/// <summary>Which rows of a partition to read.</summary>
/// <param name="After">The <see cref="Slice{T}.Next"/> of the rows already read.</param>
internal sealed record RowRange(int Limit, string? After = null)
{
    /// <summary>A cursor is the key of the last row read, and after this sign storage's token, if a search was cut short.</summary>
    private const char TokenSign = '@';

    /// <summary>Only rows received at this time or later.</summary>
    public DateTime? Since { get; init; }

    /// <summary>Only rows received before this time.</summary>
    public DateTime? Until { get; init; }

    public double? MinSeverity { get; init; }

    /// <summary>Any other condition, as OData.</summary>
    public string? Where { get; init; }

    public string? Token => After?.Split(TokenSign) is [_, var token] ? Uri.UnescapeDataString(token) : null;

    public string? LastKey => After?.Split(TokenSign)[0] is { Length: > 0 } key ? key : null;

    /// <summary>A token is good only for the query that gave it, so the key that it started from stays.</summary>
    public string CursorAt(string token) => $"{LastKey}{TokenSign}{Uri.EscapeDataString(token)}";

    public string ToFilter(string partition)
    {
        // The service seeks to one lower bound and only filters by any other, so it gets the tighter of the two.
        var start = new[] { LastKey, Until is { } until ? RowKeys.Before(until) : null }.Max(StringComparer.Ordinal);
        string?[] terms =
        [
            TableClient.CreateQueryFilter($"PartitionKey eq {partition}"),
            start is null ? null : TableClient.CreateQueryFilter($"RowKey gt {start}"),
            Since is { } since ? TableClient.CreateQueryFilter($"RowKey lt {RowKeys.Before(since)}") : null,
            MinSeverity > 0 ? FormattableString.Invariant($"{nameof(AnomalyRecord.Severity)} ge {MinSeverity:F20}") : null,
            Where,
        ];
        return string.Join(" and ", terms.OfType<string>());
    }
}
