using System.Text.RegularExpressions;

namespace Tandem.Jobs;

/// <summary>Rewrites the fields of each dialect in Hangfire's, which is the one that the Cronos library reads.</summary>
internal static partial class CronTranslator
{
    private const int FirstYear = 1970;
    private const int LastQuartzYear = 2099;
    private const int LastAwsYear = 2199;
    private const int Saturday = 7;

    private static readonly string[] DayNames = ["SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT"];

    /// <summary>Whether the dialect has expressions with this many fields.</summary>
    public static bool HasFieldCount(CronDialect dialect, int count) =>
        dialect switch
        {
            CronDialect.Posix => count == 5,
            CronDialect.Quartz => count is 6 or 7,
            CronDialect.Aws => count == 6,
            _ => count is 5 or 6,
        };

    /// <summary>Returns expressions of which any may match, and the years that they hold in. Null stands for all years.</summary>
    /// <exception cref="FormatException">The dialect does not allow these fields.</exception>
    public static (string[] Expressions, SortedSet<int>? Years) Translate(string[] fields, CronDialect dialect)
    {
        if (fields is [['@', ..] macro])
        {
            return ([macro], null);
        }

        if (!HasFieldCount(dialect, fields.Length))
        {
            throw new FormatException(DescribeFields(dialect));
        }

        return dialect switch
        {
            CronDialect.Posix => (FromPosix(fields), null),
            CronDialect.Quartz => ([FromQuartz(fields[..6])], ParseYears(fields.ElementAtOrDefault(6), LastQuartzYear)),
            CronDialect.Aws => ([FromQuartz(["0", .. fields[..5]])], ParseYears(fields[5], LastAwsYear)),
            _ => ([string.Join(' ', fields)], null),
        };
    }

    private static string DescribeFields(CronDialect dialect) =>
        dialect switch
        {
            CronDialect.Posix => "A posix expression has 5 fields (minute, hour, day, month, weekday).",
            CronDialect.Quartz =>
                "A quartz expression has 6 fields (second, minute, hour, day, month, weekday), or 7 with the year.",
            CronDialect.Aws => "An aws expression has 6 fields (minute, hour, day, month, weekday, year).",
            _ => "A cron expression has 5 fields (minute, hour, day, month, weekday), or 6 with the seconds first.",
        };

    private static string[] FromPosix(string[] fields)
    {
        var day = fields[2];
        var weekday = fields[4];
        if (!Array.TrueForAll(fields, PosixField().IsMatch))
        {
            throw new FormatException("A posix field has numbers, names, * , - and /. It has no ?, L, W or #.");
        }

        // To crontab, a field that starts with * is not restricted, even */2.
        if (day.StartsWith('*') || weekday.StartsWith('*'))
        {
            return [string.Join(' ', fields)];
        }

        return [$"{fields[0]} {fields[1]} {day} {fields[3]} *", $"{fields[0]} {fields[1]} * {fields[3]} {weekday}"];
    }

    private static string FromQuartz(string[] fields)
    {
        var day = fields[3];
        var weekday = fields[5];
        if (fields.Count(field => field.Contains('?')) != 1 || (day != "?" && weekday != "?"))
        {
            throw new FormatException(
                "In this dialect, exactly one of the day and the weekday is ?, and no other field is."
            );
        }

        var upToMonth = fields[..5].Select(field => field.StartsWith('/') ? "*" + field : field);
        return $"{string.Join(' ', upToMonth)} {FromQuartzWeekday(weekday.ToUpperInvariant())}";
    }

    // Quartz counts from Sunday as 1, and Cronos from Sunday as 0.
    private static string FromQuartzWeekday(string field)
    {
        if (field is "?" or "*")
        {
            return field;
        }

        if (WeekdayOfMonth().Match(field) is { Success: true } ofMonth)
        {
            return Numbers.Format(ParseWeekday(ofMonth.Groups["day"].Value) - 1) + ofMonth.Groups["which"].Value;
        }

        var days = field == "L" ? [Saturday] : Expand(field, first: 1, last: Saturday, ParseWeekday);
        return string.Join(',', days.Select(day => Numbers.Format(day - 1)));
    }

    private static int ParseWeekday(string text)
    {
        var number = Numbers.ParseId(text) ?? Array.IndexOf(DayNames, text) + 1;
        if (number is < 1 or > Saturday)
        {
            throw new FormatException("In this dialect, a weekday is 1 (Sunday) to 7 (Saturday), or SUN to SAT.");
        }

        return (int)number;
    }

    private static SortedSet<int>? ParseYears(string? field, int lastYear)
    {
        return field is null or "*" ? null : Expand(field, FirstYear, lastYear, ParseYear);

        int ParseYear(string text)
        {
            if (Numbers.ParseId(text) is not { } year || year < FirstYear || year > lastYear)
            {
                throw new FormatException($"A year is from {FirstYear} to {lastYear}.");
            }

            return (int)year;
        }
    }

    /// <summary>The values of a list of <c>a</c>, <c>a-b</c> and <c>*</c>, each with an optional step. A range may wrap around.</summary>
    private static SortedSet<int> Expand(string field, int first, int last, Func<string, int> parse)
    {
        var size = last - first + 1;
        SortedSet<int> values = [];
        foreach (var item in field.Split(','))
        {
            var rangeAndStep = item.Split('/', 2);
            var ends = rangeAndStep[0].Split('-', 2);
            var hasStep = rangeAndStep.Length == 2;
            var isAll = rangeAndStep[0] == "*" || (rangeAndStep[0] == "" && hasStep);
            var step = hasStep ? Numbers.ParseId(rangeAndStep[1]) ?? 0 : 1;
            if (step < 1 || step > size)
            {
                throw new FormatException($"The step in '{item}' must be from 1 to {size}.");
            }

            var from = isAll ? first : parse(ends[0]);
            var runsToEnd = isAll || (hasStep && ends.Length == 1);
            var length = ((runsToEnd ? last : parse(ends[^1])) - from + size) % size;
            for (var offset = 0; offset <= length; offset += (int)step)
            {
                values.Add(first + ((from - first + offset) % size));
            }
        }

        return values;
    }

    [GeneratedRegex("^(?:[0-9*,/-]|[A-Za-z]{3})+$")]
    private static partial Regex PosixField();

    [GeneratedRegex("^(?<day>[0-9]|[A-Z]{3})(?<which>L|#[0-9])$")]
    private static partial Regex WeekdayOfMonth();
}
