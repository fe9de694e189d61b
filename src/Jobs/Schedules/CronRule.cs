using Cronos;

namespace Tandem.Jobs;

/// <summary>A cron expression as one dialect reads it.</summary>
internal sealed class CronRule
{
    private const int FieldsWithSeconds = 6;

    // Two readings are compared from each of these days on, which cover every weekday in every month.
    private const int ComparedDays = 400;

    private static readonly DateTime FirstComparedDay = new(2027, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    private readonly CronExpression[] _expressions;
    private readonly SortedSet<int>? _years;

    /// <exception cref="FormatException">The dialect cannot read it.</exception>
    public CronRule(string[] fields, CronDialect dialect)
    {
        var (expressions, years) = CronTranslator.Translate(fields, dialect);
        _expressions = expressions.SelectArray(ParseExpression);
        _years = years;
    }

    /// <summary>The readings of the dialects other than Hangfire's that can read these fields.</summary>
    public static IEnumerable<(CronDialect Dialect, CronRule Rule)> OtherReadingsOf(string[] fields)
    {
        // Without a ?, only crontab can read it. Asking the others would cost an exception each.
        CronDialect[] candidates = fields.Contains("?") ? [CronDialect.Quartz, CronDialect.Aws] : [CronDialect.Posix];
        foreach (var dialect in candidates.Where(dialect => CronTranslator.HasFieldCount(dialect, fields.Length)))
        {
            if (TryParse(fields, dialect) is { } rule)
            {
                yield return (dialect, rule);
            }
        }
    }

    /// <summary>The first tick later than the instant, or null if there is none.</summary>
    public DateTime? After(DateTime instant, TimeZoneInfo zone)
    {
        while (_expressions.Min(expression => expression.GetNextOccurrence(instant, zone)) is { } tick)
        {
            var year = TimeZoneInfo.ConvertTimeFromUtc(tick, zone).Year;
            if (_years?.Contains(year) != false)
            {
                return tick;
            }

            if (year > _years.Max)
            {
                break;
            }

            // The search goes on from the last second before the next year that is listed.
            var newYear = new DateTime(_years.First(listed => listed > year), 1, 1, 0, 0, 0, DateTimeKind.Utc);
            var lastSecond =
                newYear
                - zone.GetUtcOffset(DateTime.SpecifyKind(newYear, DateTimeKind.Unspecified))
                - TimeSpan.FromSeconds(1);
            instant = lastSecond > tick ? lastSecond : tick;
        }

        return null;
    }

    public bool TicksLike(CronRule other)
    {
        if (_years is null && other._years is null && _expressions.SequenceEqual(other._expressions))
        {
            return true;
        }

        return Enumerable
            .Range(0, ComparedDays)
            .Select(day => FirstComparedDay.AddDays(day))
            .All(day => After(day, TimeZoneInfo.Utc) == other.After(day, TimeZoneInfo.Utc));
    }

    private static CronRule? TryParse(string[] fields, CronDialect dialect)
    {
        try
        {
            return new CronRule(fields, dialect);
        }
        catch (FormatException)
        {
            return null;
        }
    }

    private static CronExpression ParseExpression(string text)
    {
        try
        {
            return CronExpression.Parse(
                text,
                text.Split(' ').Length == FieldsWithSeconds ? CronFormat.IncludeSeconds : CronFormat.Standard
            );
        }
        catch (MissingSeedException)
        {
            throw new FormatException("H, which stands for a random value, is not supported. Give a number.");
        }
    }
}
