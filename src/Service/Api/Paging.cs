using System.Buffers.Text;
using System.IO.Hashing;
using System.Text;
using IdkS.Service.Storage.Account;
using Microsoft.AspNetCore.Http;

namespace IdkS.Service.Api;

/// <summary>A request's place in a list. A cursor is a storage key with a checksum, which tells a typo from the end of the list.</summary>
internal sealed class Paging
{
    private const int ChecksumLength = 8;

    private readonly string _list;

    /// <param name="list">Names the list, so that the cursor of another is refused.</param>
    public Paging(IQueryCollection query, string list)
    {
        _list = list;
        Limit = query.Number("limit", 1, RowTable.PageSize) ?? 100;
        Start = query.Text("cursor", 4096) is { } cursor ? Decode(cursor) : null;
    }

    public int Limit { get; }

    public string? Start { get; }

    /// <summary>The page's rows, within the query's times and severity.</summary>
    public RowRange Filtered(IQueryCollection query)
    {
        var range = new RowRange(Limit, Start)
        {
            Since = query.Time("since"),
            Until = query.Time("until"),
            MinSeverity = query.Number("minSeverity", 0.0, 1.0),
        };
        return range.Since > range.Until ? throw Query.Bad("since", "must not be later than 'until'") : range;
    }

    public IResult Ok<T>(IEnumerable<T> items, string? next) => ApiJson.Ok(new { Items = items, Next = CursorOf(next) });

    public string? CursorOf(string? next) => next is null ? null : Encode(next);

    private string Encode(string key) =>
        $"{XxHash32.HashToUInt32(Encoding.UTF8.GetBytes($"{_list}\n{key}")):x8}{Base64Url.EncodeToString(Encoding.UTF8.GetBytes(key))}";

    private string Decode(string cursor)
    {
        var encoded = cursor.AsSpan(Math.Min(ChecksumLength, cursor.Length));
        var key = Base64Url.IsValid(encoded) ? Encoding.UTF8.GetString(Base64Url.DecodeFromChars(encoded)) : "";
        return key.Length > 0 && !key.ContainsAnyExceptInRange('!', '~') && Encode(key) == cursor
            ? key
            : throw Query.Bad("cursor", "must be the 'next' of an earlier page of the same list");
    }
}
