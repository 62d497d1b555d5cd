using IdkS.Service.Monitoring;
using IdkS.Service.Rules;
using IdkS.Service.Settings;
using IdkS.Service.Storage;
using Microsoft.AspNetCore.Http;

namespace IdkS.Service.Api;

internal sealed class RulesHandler(RuleStore store, ServiceSettings settings, ServiceSignals signals)
{
    public const int MostRules = 1000;

    public async Task<IResult> ListAsync(HttpRequest _, CancellationToken cancellation) =>
        Json(RuleJson.Write((await store.CurrentAsync(cancellation)).Rules));

    public async Task<IResult> GetAsync(HttpRequest request, CancellationToken cancellation)
    {
        var name = NameIn(request);
        return Tagged(request, Find((await store.CurrentAsync(cancellation)).Rules, name) ?? throw Unknown(name));
    }

    public async Task<IResult> PutAsync(HttpRequest request, CancellationToken cancellation)
    {
        var name = NameIn(request);
        var sent = await request.ReadJsonAsync(ReadRule, cancellation);
        var rule = RuleJson.Named(sent, name);
        await store.ChangeAsync(Replace, cancellation);
        signals.RuleChanged(name, "set");
        return Tagged(request, rule);

        IEnumerable<Rule> Replace(IReadOnlyList<Rule> rules)
        {
            // An equal rule overwrites nobody's work. It may be this very write, whose reply was lost.
            var stored = Find(rules, name);
            if (stored?.Etag != rule.Etag)
            {
                // A rule that was read, edited and sent back says which version it was made from.
                RequireUnchanged(request, stored, (sent.Name ?? name) == name ? sent.Etag : null);
            }

            return stored is not null || rules.Count < MostRules
                ? rules.Where(other => other.Name != name).Append(rule)
                : throw Query.Bad("name", $"is new, and there are {MostRules} rules already, which is the most");
        }
    }

    public async Task<IResult> DeleteAsync(HttpRequest request, CancellationToken cancellation)
    {
        var (name, wasFound) = (NameIn(request), false);
        await store.ChangeAsync(Remove, cancellation);
        signals.RuleChanged(name, "deleted");
        return Results.NoContent();

        IEnumerable<Rule> Remove(IReadOnlyList<Rule> rules)
        {
            if (Find(rules, name) is { } stored)
            {
                RequireUnchanged(request, stored, sentTag: null);
                wasFound = true;
            }

            return wasFound ? rules.Where(other => other.Name != name) : throw Unknown(name);
        }
    }

    private Rule ReadRule(JsonFields json)
    {
        var rule = RuleJson.Read(json);
        var known = settings.Webhooks.Count == 0 ? "there is none" : $"those are {string.Join(", ", settings.Webhooks.Keys)}";
        return rule.Notify is { Length: > 0 } name && settings.FindReceiver(name) is null
            ? throw json.Bad("notify", $"must name a receiver of the settings IdkS__Webhooks__NAME__Url; {known}")
            : rule;
    }

    private static void RequireUnchanged(HttpRequest request, Rule? stored, string? sentTag)
    {
        bool Matches(string? tags) => stored is not null && tags is not null
            && tags.Split(',').Any(tag => tag.Trim() == "*" || tag.Trim(' ', '"') == stored.Etag?.Trim('"'));

        if ((((string?)request.Headers.IfMatch ?? sentTag) is { } expected && !Matches(expected)) || Matches(request.Headers.IfNoneMatch))
        {
            var change = stored is null ? "deleted" : "written";
            throw new BadHttpRequestException(
                $"Someone else has {change} this rule since you read it. Nothing was changed.", StatusCodes.Status412PreconditionFailed);
        }
    }

    private static string NameIn(HttpRequest request) => request.Query.Required("name", RuleJson.NameLength);

    private static Rule? Find(IReadOnlyList<Rule> rules, string name) => rules.FirstOrDefault(rule => rule.Name == name);

    private static BadHttpRequestException Unknown(string name) => new($"There is no rule '{name}'.", StatusCodes.Status404NotFound);

    private static IResult Tagged(HttpRequest request, Rule rule)
    {
        request.HttpContext.Response.Headers.ETag = rule.Etag;
        return Json(RuleJson.Write(rule));
    }

    private static IResult Json(byte[] json) => Results.Bytes(json, "application/json; charset=utf-8");
}
