using System.Text.RegularExpressions;
using Cronos;

namespace Tandem.Jobs;

/// <summary>The instants at which a schedule ticks.</summary>
internal sealed partial class Timetable
{
    private const int MaxCatchUps = 1000;
    private const int MaxZoneSuggestions = 3;
    private const int CronFields = 5;
    private const int CronFieldsWithSeconds = 6;

    // The years in which a cron expression is searched for its next tick.
    private const int MinCronYear = 2;
    private const int MaxCronYear = 2399;

    private static readonly TimeSpan MinInterval = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan MaxInterval = TimeSpan.FromDays(3660);

    // A tick that is later than this has been missed.
    private static readonly TimeSpan MisfireThreshold = TimeSpan.FromMinutes(1);

    // Stands for the next tick of a schedule that has no more.
    private static readonly DateTime Never = new(9000, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    private readonly CronExpression? _cron;
    private readonly TimeZoneInfo _zone;
    private readonly TimeSpan _interval;
    private readonly DateTime _anyTick;

    /// <param name="schedule">A definition that has passed <see cref="Check"/>.</param>
    /// <param name="anyTick">For an interval, one of its ticks, from which all others are counted.</param>
    public Timetable(ScheduleDefinition schedule, DateTime anyTick)
    {
        _cron = schedule.Cron is null ? null : ParseCron(schedule.Cron);
        _zone = FindZone(schedule.TimeZone)
            ?? throw new TimeZoneNotFoundException($"This node does not know the time zone '{schedule.TimeZone}'.");

        // PostgreSQL keeps only microseconds, and a tick must be the same instant after it has been stored.
        var every = schedule.Every ?? TimeSpan.Zero;
        _interval = TimeSpan.FromTicks(every.Ticks - (every.Ticks % TimeSpan.TicksPerMicrosecond));
        _anyTick = anyTick;
    }

    public static void Check(ScheduleDefinition schedule, FieldErrors errors)
    {
        if ((schedule.Cron is null) == (schedule.Every is null))
        {
            errors.Add("cron", "Give either cron or every.");
        }
        else if (schedule.Cron is not null)
        {
            errors.Add("cron", FindCronError(schedule.Cron));
        }

        errors.Add("every", Durations.FindRangeError(schedule.Every, MinInterval, MaxInterval));
        if (FindZone(schedule.TimeZone) is null)
        {
            var zoneIds = TimeZoneInfo.GetSystemTimeZones(skipSorting: true).Select(zone => zone.Id);
            var suggestions = Spelling.Suggest(schedule.TimeZone!, zoneIds).Take(MaxZoneSuggestions);
            errors.Add("timeZone", "This is not an IANA or Windows time zone.", [.. suggestions]);
        }
    }

    /// <summary>The first tick later than <paramref name="instant"/>, or the year 9000 if there is none.</summary>
    public DateTime After(DateTime instant)
    {
        if (_cron is not null)
        {
            if (instant.Year is < MinCronYear or > MaxCronYear)
            {
                return Never;
            }

            return _cron.GetNextOccurrence(instant, _zone) ?? Never;
        }

        // The remainder is negative for an instant before the tick that is counted from.
        var remainder = (instant - _anyTick).Ticks % _interval.Ticks;
        var sinceLastTick = remainder < 0 ? remainder + _interval.Ticks : remainder;
        return instant < Never ? instant.AddTicks(_interval.Ticks - sinceLastTick) : Never;
    }

    /// <summary>All ticks later than <paramref name="instant"/>, in order.</summary>
    public IEnumerable<DateTime> From(DateTime instant)
    {
        var previous = instant;
        var next = After(previous);
        while (next > previous)
        {
            yield return next;
            previous = next;
            next = After(previous);
        }
    }

    /// <summary>
    /// Counts the ticks that have come, from the one at <paramref name="dueAt"/> until now, and how many of them get a
    /// job.
    /// </summary>
    public (int Ticks, int Runs) Settle(DateTime dueAt, DateTime now, Misfire misfire)
    {
        var laterTicks = From(dueAt).TakeWhile(tick => tick <= now).Take(MaxCatchUps - 1).Count();
        var ticks = 1 + laterTicks;
        var isOnTime = laterTicks == 0 && now - dueAt <= MisfireThreshold;
        if (isOnTime)
        {
            return (ticks, 1);
        }

        var runs = misfire switch
        {
            Misfire.RunOnce => 1,
            Misfire.CatchUp => ticks,
            _ => 0,
        };
        return (ticks, runs);
    }

    private static TimeZoneInfo? FindZone(string? name)
    {
        if (string.IsNullOrWhiteSpace(name))
        {
            return TimeZoneInfo.Utc;
        }

        if (Names.FindLabelError(name) is not null)
        {
            return null;
        }

        if (TimeZoneInfo.TryFindSystemTimeZoneById(name.Trim(), out var exactMatch))
        {
            return exactMatch;
        }

        var zones = TimeZoneInfo.GetSystemTimeZones(skipSorting: true);
        return zones.FirstOrDefault(zone => Spelling.Normalize(zone.Id) == Spelling.Normalize(name));
    }

    private static string? FindCronError(string text)
    {
        try
        {
            // Any start will do: an expression such as "0 0 30 2 *" has no tick after any.
            var firstTick = ParseCron(text).GetNextOccurrence(DateTime.UnixEpoch.AddYears(50));
            return firstTick is null ? "This names no date that exists." : null;
        }
        catch (FormatException exception)
        {
            return exception.Message;
        }
    }

    private static CronExpression ParseCron(string text)
    {
        var fields = SplitCron(text);
        var isMacro = fields.Length == 1 && fields[0].StartsWith('@');
        if (!isMacro && fields.Length is not (CronFields or CronFieldsWithSeconds))
        {
            throw new FormatException(
                "A cron expression has 5 fields (minute, hour, day, month, weekday), or 6 with the seconds first."
            );
        }

        var format = fields.Length == CronFieldsWithSeconds ? CronFormat.IncludeSeconds : CronFormat.Standard;
        try
        {
            return CronExpression.Parse(string.Join(' ', fields), format);
        }
        catch (MissingSeedException)
        {
            throw new FormatException("H, which stands for a random value, is not supported. Give a number.");
        }
    }

    /// <summary>The fields of an expression, or none if it is too long to be one.</summary>
    private static string[] SplitCron(string text)
    {
        if (text.Length > Names.MaxLength)
        {
            return [];
        }

        // Cronos knows months and weekdays only by their first three letters.
        var abbreviated = FullMonthOrDayName().Replace(text, name => name.Value[..3]);
        return abbreviated.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
    }

    [GeneratedRegex(
        @"\b(?:january|february|march|april|june|july|august|september|october|november|december"
            + @"|(?:mon|tues|wednes|thurs|fri|satur|sun)day)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex FullMonthOrDayName();
}
