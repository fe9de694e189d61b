using System.Text.RegularExpressions;
using Cronos;

namespace Tandem.Jobs;

/// <summary>The instants at which a schedule ticks.</summary>
internal sealed partial class Timetable
{
    private const int MostCatchUps = 1000;

    private static readonly TimeSpan Tolerance = TimeSpan.FromMinutes(1);

    private readonly CronExpression? _cron;
    private readonly TimeZoneInfo _zone;
    private readonly long _everyTicks;
    private readonly DateTime _anyTick;

    /// <param name="schedule">A definition that has passed <see cref="Check"/>.</param>
    /// <param name="anyTick">For an interval, an instant on its grid.</param>
    public Timetable(ScheduleDefinition schedule, DateTime anyTick)
    {
        _cron = schedule.Cron is null ? null : ParseCron(schedule.Cron);
        _zone = FindZone(schedule.TimeZone)
            ?? throw new TimeZoneNotFoundException($"This node does not know the time zone '{schedule.TimeZone}'.");

        // PostgreSQL keeps microseconds, and the grid must survive being stored.
        _everyTicks = schedule.Every?.Ticks / TimeSpan.TicksPerMicrosecond * TimeSpan.TicksPerMicrosecond ?? 0;
        _anyTick = anyTick;
    }

    public static void Check(ScheduleDefinition schedule, FieldErrors errors)
    {
        errors.Add(
            "cron",
            (schedule.Cron is null) == (schedule.Every is null)
                ? "Give either cron or every."
                : CronProblem(schedule.Cron)
        );
        errors.Add(
            "every",
            Durations.RangeProblem(schedule.Every, TimeSpan.FromMilliseconds(100), TimeSpan.FromDays(3660))
        );
        if (FindZone(schedule.TimeZone) is null)
        {
            var known = TimeZoneInfo.GetSystemTimeZones(skipSorting: true).Select(zone => zone.Id);
            errors.Add(
                "timeZone",
                "This is not an IANA or Windows time zone.",
                [.. Spelling.Nearest(schedule.TimeZone!, known).Take(3)]
            );
        }
    }

    /// <summary>The first tick later than <paramref name="instant"/>. Past the end of the calendar it is the end of time.</summary>
    public DateTime After(DateTime instant)
    {
        var end = DateTime.SpecifyKind(new(9000, 1, 1), DateTimeKind.Utc);
        if (_cron is not null)
        {
            return instant.Year is > 1 and < 2400 && _cron.GetNextOccurrence(instant, _zone) is { } tick ? tick : end;
        }

        var sinceLast = (((instant - _anyTick).Ticks % _everyTicks) + _everyTicks) % _everyTicks;
        return instant < end ? instant.AddTicks(_everyTicks - sinceLast) : end;
    }

    public IEnumerable<DateTime> From(DateTime instant)
    {
        while (After(instant) is var next && next > instant)
        {
            yield return instant = next;
        }
    }

    /// <summary>How many ticks have come, from the one at <paramref name="dueAt"/> until now, and how many of them get a job.</summary>
    public (int Ticks, int Runs) Settle(DateTime dueAt, DateTime now, Misfire misfire)
    {
        var ticks = 1 + From(dueAt).TakeWhile(tick => tick <= now).Take(MostCatchUps - 1).Count();
        var isOnTime = ticks == 1 && now - dueAt <= Tolerance;
        return (
            ticks,
            isOnTime || misfire == Misfire.RunOnce ? 1
            : misfire == Misfire.CatchUp ? ticks
            : 0
        );
    }

    private static TimeZoneInfo? FindZone(string? name) =>
        string.IsNullOrWhiteSpace(name) ? TimeZoneInfo.Utc
        : Names.LabelProblem(name) is not null ? null
        : TimeZoneInfo.TryFindSystemTimeZoneById(name.Trim(), out var zone) ? zone
        : TimeZoneInfo
            .GetSystemTimeZones(skipSorting: true)
            .FirstOrDefault(known => Spelling.Fold(known.Id) == Spelling.Fold(name));

    private static string? CronProblem(string? text)
    {
        try
        {
            return text is null || ParseCron(text).GetNextOccurrence(DateTime.UnixEpoch.AddYears(50)) is not null
                ? null
                : "This names no date that exists.";
        }
        catch (FormatException exception)
        {
            return exception.Message;
        }
    }

    private static CronExpression ParseCron(string text)
    {
        var fields =
            text.Length <= Names.Longest
                ? FullName()
                    .Replace(text, name => name.Value[..3])
                    .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
                : [];
        try
        {
            return fields is [['@', ..]] or { Length: 5 or 6 }
                ? CronExpression.Parse(
                    string.Join(' ', fields),
                    fields.Length == 6 ? CronFormat.IncludeSeconds : CronFormat.Standard
                )
                : throw new FormatException(
                    "A cron expression has 5 fields (minute, hour, day, month, weekday), or 6 with the seconds first."
                );
        }
        catch (MissingSeedException)
        {
            throw new FormatException("H, which stands for a random value, is not supported. Give a number.");
        }
    }

    [GeneratedRegex(
        @"\b(?:january|february|march|april|june|july|august|september|october|november|december|(?:mon|tues|wednes|thurs|fri|satur|sun)day)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex FullName();
}
