using System.Globalization;

namespace Tandem.Jobs;

/// <summary>The instants at which a schedule ticks.</summary>
internal sealed class Timetable
{
    private const int MaxCatchUps = 1000;
    private const int MaxZoneSuggestions = 3;

    // The years in which a cron expression is searched for its next tick.
    private const int MinCronYear = 2;
    private const int MaxCronYear = 2399;

    private static readonly TimeSpan MinInterval = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan MaxInterval = TimeSpan.FromDays(3660);

    // A tick that is later than this has been missed.
    private static readonly TimeSpan MisfireThreshold = TimeSpan.FromMinutes(1);

    // Stands for the next tick of a schedule that has no more.
    private static readonly DateTime Never = new(9000, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    private readonly CronRule? _cron;

    // The fields of an expression whose author has not said in which dialect it is.
    private readonly string[]? _fieldsInDoubt;
    private readonly TimeZoneInfo _zone;
    private readonly TimeSpan _interval;
    private readonly DateTime _anyTick;

    /// <param name="schedule">A definition that has passed <see cref="Check"/>.</param>
    /// <param name="anyTick">For an interval, one of its ticks, from which all others are counted.</param>
    public Timetable(ScheduleDefinition schedule, DateTime anyTick)
    {
        var text = schedule.Cron is null ? null : CronText.Parse(schedule.Cron);
        if (text is { Every: null })
        {
            _cron = new CronRule(text.Fields, DialectOf(schedule, text));
            _fieldsInDoubt = schedule.Dialect is null && !text.IsAws ? text.Fields : null;
        }

        Dialect = DialectOf(schedule, text);
        ZoneName = text?.Zone ?? schedule.TimeZone ?? "UTC";
        _zone = FindZone(ZoneName)
            ?? throw new TimeZoneNotFoundException($"This node does not know the time zone '{ZoneName}'.");

        // PostgreSQL keeps only microseconds, and a tick must be the same instant after it has been stored.
        var every = schedule.Every ?? text?.Every ?? TimeSpan.Zero;
        _interval = TimeSpan.FromTicks(every.Ticks - (every.Ticks % TimeSpan.TicksPerMicrosecond));
        _anyTick = anyTick;
    }

    public CronDialect Dialect { get; }

    public string ZoneName { get; }

    public static void Check(ScheduleDefinition schedule, FieldErrors errors)
    {
        if ((schedule.Cron is null) == (schedule.Every is null))
        {
            errors.Add("cron", "Give either cron or every.");
        }
        else if (schedule.Cron is not null)
        {
            errors.Add("cron", FindCronError(schedule, schedule.Cron));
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

            return _cron.After(instant, _zone) ?? Never;
        }

        // The remainder is negative for an instant before the tick that is counted from.
        var remainder = (instant - _anyTick).Ticks % _interval.Ticks;
        var sinceLastTick = remainder < 0 ? remainder + _interval.Ticks : remainder;
        return instant < Never ? instant.AddTicks(_interval.Ticks - sinceLastTick) : Never;
    }

    /// <summary>Says where the expression may not mean what its author thinks.</summary>
    public List<string> FindWarnings(DateTime now)
    {
        if (_cron is null)
        {
            return [];
        }

        var others = _fieldsInDoubt is null ? [] : CronRule.OtherReadingsOf(_fieldsInDoubt);
        var warnings = others
            .Where(other => !other.Rule.TicksLike(_cron))
            .Select(other => DescribeDisagreement(other.Dialect, other.Rule, now))
            .ToList();
        if (After(now) == Never)
        {
            warnings.Add("The expression has no more ticks.");
        }

        return warnings;
    }

    /// <summary>All ticks later than <paramref name="instant"/>, in order.</summary>
    public IEnumerable<DateTime> From(DateTime instant)
    {
        for (var tick = After(instant); tick < Never; tick = After(tick))
        {
            yield return tick;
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

    private static CronDialect DialectOf(ScheduleDefinition schedule, CronText? text) =>
        schedule.Dialect ?? (text?.IsAws == true ? CronDialect.Aws : CronDialect.Hangfire);

    private static string? FindCronError(ScheduleDefinition schedule, string cron)
    {
        CronText? text = null;
        try
        {
            text = CronText.Parse(cron);
            if (text.Zone is not null && FindZoneError(text.Zone, schedule.TimeZone) is { } zoneError)
            {
                return zoneError;
            }

            if (text.IsAws && DialectOf(schedule, text) != CronDialect.Aws)
            {
                return "Only the dialect aws has the form cron(...).";
            }

            if (text.Every is not null)
            {
                return Durations.FindRangeError(text.Every, MinInterval, MaxInterval);
            }

            // An expression such as "0 0 30 2 *" has no tick after any start.
            var firstTick = new CronRule(text.Fields, DialectOf(schedule, text)).After(
                DateTime.UnixEpoch,
                TimeZoneInfo.Utc
            );
            return firstTick is null ? "This names no date that exists." + SuggestDialect(schedule, text) : null;
        }
        catch (FormatException exception)
        {
            return exception.Message + SuggestDialect(schedule, text);
        }
    }

    private static string? FindZoneError(string inCron, string? inDefinition)
    {
        if (FindZone(inCron) is not { } zone)
        {
            return "CRON_TZ does not name an IANA or Windows time zone.";
        }

        var isContradicted = !string.IsNullOrWhiteSpace(inDefinition) && FindZone(inDefinition)?.Id != zone.Id;
        return isContradicted ? "CRON_TZ and timeZone name different zones. Give one of them." : null;
    }

    private static string SuggestDialect(ScheduleDefinition schedule, CronText? text)
    {
        if (text is null)
        {
            return "";
        }

        var others = CronRule
            .OtherReadingsOf(text.Fields)
            .Where(other =>
                other.Dialect != DialectOf(schedule, text)
                && other.Rule.After(DateTime.UnixEpoch, TimeZoneInfo.Utc) is not null
            );
        return string.Concat(others.Select(other => $" It is valid with the dialect {EnumNames.Of(other.Dialect)}."));
    }

    private string DescribeDisagreement(CronDialect dialect, CronRule rule, DateTime now)
    {
        var name = EnumNames.Of(dialect);
        var difference = dialect switch
        {
            CronDialect.Posix => "a day may match either day field, where here it must match both",
            CronDialect.Quartz => "Sunday is 1 and Saturday 7, where here Sunday is 0",
            _ => "the first field is the minute and the last the year, where here the first is the second",
        };
        var next = rule.After(now, _zone)?.ToString("u", CultureInfo.InvariantCulture) ?? "never";
        return $"In the dialect {name} this means other times: {difference}. Its next tick would be {next}. "
            + $"Set dialect to {name} if you mean that, or else to hangfire.";
    }
}
