using System.Globalization;

namespace IdkS.Service.Rules;

/// <summary>In the order of <see cref="DayOfWeek"/>.</summary>
internal enum Weekday
{
    Sun,
    Mon,
    Tue,
    Wed,
    Thu,
    Fri,
    Sat,
}

/// <summary>Hours that come again, on the wall clock of a zone. Hours that pass midnight belong to the day on which they begin.</summary>
/// <param name="Days">Null for every day.</param>
/// <param name="From">Null for midnight, and so is <paramref name="Until"/>. If the two are equal, that is a whole day.</param>
/// <param name="Zone">Null for UTC.</param>
internal sealed record Recurrence(IReadOnlyList<Weekday>? Days, string? From, string? Until, string? Zone)
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    private readonly TimeSpan _from = TimeOfDay(From) ?? default;
    private readonly TimeSpan _until = TimeOfDay(Until) ?? default;
    private readonly TimeZoneInfo _zone = Zone is null ? TimeZoneInfo.Utc : TimeZoneInfo.FindSystemTimeZoneById(Zone);

    public static Recurrence Read(JsonFields json) => json.Finish(new Recurrence(
        json["days"] is { } days
            ? days.List(day => day.Choice<Weekday>()) is [_, ..] some ? some : throw days.Bad("must name a day, or be left out")
            : null,
        Checked(json["from"], text => TimeOfDay(text) < Day, "must be a time of day, such as 22:00"),
        Checked(json["until"], text => TimeOfDay(text) is not null, "must be a time of day, such as 06:00"),
        Checked(json["zone"], text => TimeZoneInfo.TryFindSystemTimeZoneById(text, out _), "must be a time zone, such as Europe/Berlin")));

    public bool Contains(DateTime? time)
    {
        if (time is not { Year: > 1 } utc)
        {
            return false;
        }

        var sinceStart = TimeZoneInfo.ConvertTimeFromUtc(DateTime.SpecifyKind(utc, DateTimeKind.Utc), _zone) - _from;
        return sinceStart.TimeOfDay < _until - _from + (_until > _from ? default : Day)
            && Days?.Contains((Weekday)sinceStart.DayOfWeek) != false;
    }

    private static TimeSpan? TimeOfDay(string? text) => text is "24:00" ? Day
        : TimeSpan.TryParseExact(text, [@"h\:mm", @"h\:mm\:ss"], CultureInfo.InvariantCulture, out var time) ? time
        : null;

    private static string? Checked(JsonFields? json, Func<string, bool> isValid, string rule) =>
        json?.Text(1, 64) is { } text ? isValid(text) ? text : throw json.Bad(rule) : null;
}
