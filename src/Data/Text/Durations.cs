using System.Globalization;
using System.Text.RegularExpressions;

namespace Tandem.Data;

/// <summary>Reads and writes durations: <c>250ms</c>, <c>1h30m</c>, <c>00:00:30</c> and <c>PT30S</c>.</summary>
internal static partial class Durations
{
    public static readonly TimeSpan MaxDuration = TimeSpan.FromDays(36_500);

    private const int MaxTextLength = 64;
    private const string Number = @"[0-9]{1,13}(?:\.[0-9]{1,9})?";
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    // Largest first. A unit's symbol is also the name of its group in the patterns below.
    private static readonly (string Symbol, long Ticks)[] Units =
    [
        ("d", TimeSpan.TicksPerDay),
        ("h", TimeSpan.TicksPerHour),
        ("m", TimeSpan.TicksPerMinute),
        ("s", TimeSpan.TicksPerSecond),
        ("ms", TimeSpan.TicksPerMillisecond),
    ];

    /// <exception cref="FormatException">The text is not a duration; the message says why.</exception>
    public static TimeSpan Parse(string text)
    {
        var trimmed = text.Trim();
        if (decimal.TryParse(trimmed, NumberStyles.Float, CultureInfo.InvariantCulture, out _))
        {
            throw new FormatException("A duration needs a unit, as in 250ms, 30s, 5m, 2h or 7d.");
        }

        if (MatchAnyForm(trimmed) is not { } match)
        {
            throw new FormatException(
                $"'{StorableText.Truncate(trimmed, 40)}' is not a duration. "
                    + "Write it like 250ms, 30s, 5m, 2h, 7d, 00:00:30 or PT30S."
            );
        }

        var ticks = 0m;
        foreach (var unit in Units)
        {
            var amount = match.Groups[unit.Symbol];
            if (amount.Success)
            {
                ticks += decimal.Parse(amount.ValueSpan, CultureInfo.InvariantCulture) * unit.Ticks;
            }
        }

        if (ticks > MaxDuration.Ticks)
        {
            throw new FormatException($"A duration can be at most {Format(MaxDuration)}.");
        }

        return TimeSpan.FromTicks((long)ticks);
    }

    /// <summary>Writes a duration in the largest unit that divides it, or else in fractional milliseconds.</summary>
    public static string Format(TimeSpan duration)
    {
        if (duration == TimeSpan.Zero)
        {
            return "0s";
        }

        var unit = Units.FirstOrDefault(unit => duration.Ticks % unit.Ticks == 0, defaultValue: Units[^1]);
        var amount = (decimal)duration.Ticks / unit.Ticks;
        return string.Create(CultureInfo.InvariantCulture, $"{amount:0.####}{unit.Symbol}");
    }

    /// <summary>Why <paramref name="value"/> is out of range, or null if it is absent or within it.</summary>
    public static string? FindRangeError(TimeSpan? value, TimeSpan min, TimeSpan max) =>
        value < min || value > max ? $"Must be between {Format(min)} and {Format(max)}." : null;

    private static Match? MatchAnyForm(string text)
    {
        if (text.Length is 0 or > MaxTextLength)
        {
            return null;
        }

        Regex[] forms = [UnitForm(), ClockForm(), IsoForm()];
        return forms.Select(form => form.Match(text)).FirstOrDefault(match => match.Success);
    }

    // 1h30m, or 2 days
    [GeneratedRegex(
        $@"^(?:(?<d>{Number})\s*d(?:ays?)?\s*)?"
            + $@"(?:(?<h>{Number})\s*h(?:ours?|rs?)?\s*)?"
            + $@"(?:(?<m>{Number})\s*m(?!s)(?:in(?:ute)?s?)?\s*)?"
            + $@"(?:(?<s>{Number})\s*s(?:ec(?:ond)?s?)?\s*)?"
            + $@"(?:(?<ms>{Number})\s*ms)?$",
        Options
    )]
    private static partial Regex UnitForm();

    // 01:30:00, or 2.00:00:00
    [GeneratedRegex(
        @"^(?:(?<d>[0-9]{1,6})\.)?(?<h>[0-9]{1,6}):(?<m>[0-5][0-9]):(?<s>[0-5][0-9](?:\.[0-9]{1,7})?)$",
        Options
    )]
    private static partial Regex ClockForm();

    // PT1H30M, or P2D
    [GeneratedRegex(
        $@"^P(?!$)(?:(?<d>{Number})D)?(?:T(?!$)(?:(?<h>{Number})H)?(?:(?<m>{Number})M)?(?:(?<s>{Number})S)?)?$",
        Options
    )]
    private static partial Regex IsoForm();
}
