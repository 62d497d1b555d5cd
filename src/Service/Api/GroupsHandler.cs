using IdkS.Service.Groups;
using IdkS.Service.Rules;
using IdkS.Service.Settings;
using IdkS.Service.Storage;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Fleets;
using Microsoft.AspNetCore.Http;

namespace IdkS.Service.Api;

/// <summary>Reads groups from the fleet's stored state, under the rules as they are now.</summary>
internal sealed class GroupsHandler(FleetStore store, RuleStore rules, StreamOptions options, TimeProvider clock)
{
    public async Task<IResult> ListAsync(HttpRequest request, CancellationToken cancellation)
    {
        var paging = new Paging(request.Query, "groups");
        var (fleet, groups) = await ReadAsync(cancellation);
        var (page, next) = Page(groups.Select(group => group.Key), name => name, paging);
        var pictures = page.Select(name => GroupPicture.Of(name, [.. groups[name]], fleet));
        return paging.Ok(pictures.Select(group => new { group.Name, group.Streams, group.Features }), next);
    }

    public async Task<IResult> GetAsync(HttpRequest request, CancellationToken cancellation)
    {
        var name = request.Query.Required("name", RuleJson.GroupLength);
        var paging = new Paging(request.Query, $"group {name}");
        var (fleet, groups) = await ReadAsync(cancellation);
        var group = groups.Contains(name)
            ? GroupPicture.Of(name, [.. groups[name]], fleet)
            : throw new BadHttpRequestException($"There is no group '{name}'.", StatusCodes.Status404NotFound);
        var (members, next) = Page(group.Members, member => member.Id, paging);
        return ApiJson.Ok(new { group.Name, group.Streams, group.Features, group.Times, Items = members, Next = paging.CursorOf(next) });
    }

    private static Slice<T> Page<T>(IEnumerable<T> items, Func<T, string> nameOf, Paging paging)
    {
        var after = paging.Start is null ? null : Uri.UnescapeDataString(paging.Start);
        var rest = items.Where(item => string.CompareOrdinal(nameOf(item), after) > 0).OrderBy(nameOf, StringComparer.Ordinal).ToList();
        return rest.Count > paging.Limit
            ? new(rest[..paging.Limit], Uri.EscapeDataString(nameOf(rest[paging.Limit - 1])))
            : new(rest, null);
    }

    private async Task<(Fleet Fleet, ILookup<string, string> Groups)> ReadAsync(CancellationToken cancellation)
    {
        var (fleet, now) = ((await store.LoadAsync(cancellation)).State.Fleet, clock.GetUtcNow().UtcDateTime);
        var policies = new Policies(await rules.CurrentAsync(cancellation), options.For);
        var placed =
            from device in fleet.Devices
            let name = policies.At(device.Key, takenAt: null, now).GroupOf(device.Value.Features.Group)
            where name is not null
            select (Group: name, Stream: device.Key);
        return (fleet, placed.ToLookup(entry => entry.Group, entry => entry.Stream));
    }
}
