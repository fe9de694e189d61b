using System.Text.RegularExpressions;

namespace Tandem.Jobs;

/// <summary>A schedule's <c>cron</c> taken apart into its time zone, and either an interval or the fields of an expression.</summary>
/// <param name="Zone">From a leading <c>CRON_TZ=</c>.</param>
/// <param name="Every">From <c>@every 5m</c> or <c>rate(5 minutes)</c>.</param>
/// <param name="Fields">A macro such as <c>@daily</c> is one field.</param>
/// <param name="IsAws">It was written inside <c>cron(...)</c>, as only AWS does.</param>
internal sealed partial record CronText(string? Zone, TimeSpan? Every, string[] Fields, bool IsAws)
{
    private const RegexOptions IgnoreCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <exception cref="FormatException">It is too long, or its interval is none.</exception>
    public static CronText Parse(string text)
    {
        if (text.Length > Names.MaxLength)
        {
            throw new FormatException(
                $"A cron expression has 5 fields or a few more, and at most {Names.MaxLength} characters."
            );
        }

        var parts = Parts().Match(text.Trim()).Groups;
        var zone = parts["zone"].Success ? parts["zone"].Value.Trim('"', '\'') : null;
        if (parts["every"].Success)
        {
            return new CronText(zone, Durations.Parse(parts["every"].Value.Trim()), Fields: [], IsAws: false);
        }

        // Cronos knows months and weekdays only by their first three letters.
        var abbreviated = FullMonthOrDayName().Replace(parts["fields"].Value, name => name.Value[..3]);
        return new CronText(
            zone,
            Every: null,
            abbreviated.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries),
            parts["aws"].Success
        );
    }

    [GeneratedRegex(
        """
            ^ (?: (?:CRON_)?TZ=(?<zone>\S+) \s+ )?
            (?: @every \s+ (?<every>.+) | rate\( (?<every>.+) \) | (?<aws>cron)\( (?<fields>.*) \) | (?<fields>.*) ) $
            """,
        IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.Singleline
    )]
    private static partial Regex Parts();

    [GeneratedRegex(
        @"\b(?:january|february|march|april|june|july|august|september|october|november|december"
            + @"|(?:mon|tues|wednes|thurs|fri|satur|sun)day)\b",
        IgnoreCase
    )]
    private static partial Regex FullMonthOrDayName();
}
