using System.Globalization;
using System.Text.RegularExpressions;

namespace Tandem.Data;

/// <summary>Reads and writes durations: <c>250ms</c>, <c>1h30m</c>, <c>00:00:30</c> and <c>PT30S</c>.</summary>
internal static partial class Durations
{
    public const string NeedsUnit = "A duration needs a unit, as in 250ms, 30s, 5m, 2h or 7d.";

    public static readonly TimeSpan Longest = TimeSpan.FromDays(36_500);

    private static readonly (string Group, long Ticks)[] Units =
    [
        ("d", TimeSpan.TicksPerDay),
        ("h", TimeSpan.TicksPerHour),
        ("m", TimeSpan.TicksPerMinute),
        ("s", TimeSpan.TicksPerSecond),
        ("ms", TimeSpan.TicksPerMillisecond),
    ];

    /// <exception cref="FormatException">The text is no duration; the message says why.</exception>
    public static TimeSpan Parse(string text)
    {
        var trimmed = text.Trim();
        if (decimal.TryParse(trimmed, NumberStyles.Float, CultureInfo.InvariantCulture, out _))
        {
            throw new FormatException(NeedsUnit);
        }

        var match = trimmed.Length is 0 or > 64
            ? null
            : new[] { Short(), Clock(), Iso() }.Select(form => form.Match(trimmed)).FirstOrDefault(m => m.Success);
        if (match is null)
        {
            throw new FormatException(
                $"'{StorableText.Clip(trimmed, 40)}' is not a duration. Write it like 250ms, 30s, 5m, 2h, 7d, 00:00:30 or PT30S."
            );
        }

        var ticks = Units
            .Where(unit => match.Groups[unit.Group].Success)
            .Sum(unit => decimal.Parse(match.Groups[unit.Group].ValueSpan, CultureInfo.InvariantCulture) * unit.Ticks);
        return ticks <= Longest.Ticks
            ? TimeSpan.FromTicks((long)ticks)
            : throw new FormatException($"A duration can be at most {Format(Longest)}.");
    }

    /// <summary>The shortest exact form with one unit.</summary>
    public static string Format(TimeSpan duration)
    {
        var (unit, ticks) =
            duration == TimeSpan.Zero
                ? Units[3]
                : Units.FirstOrDefault(unit => duration.Ticks % unit.Ticks == 0, Units[^1]);
        return string.Create(CultureInfo.InvariantCulture, $"{(decimal)duration.Ticks / ticks:0.####}{unit}");
    }

    /// <summary>Why <paramref name="value"/> is out of range, or null if it is absent or within it.</summary>
    public static string? RangeProblem(TimeSpan? value, TimeSpan least, TimeSpan most) =>
        value < least || value > most ? $"Must be between {Format(least)} and {Format(most)}." : null;

    private const string Number = @"[0-9]{1,13}(?:\.[0-9]{1,9})?";
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    [GeneratedRegex(
        $@"^(?:(?<d>{Number})\s*d(?:ays?)?\s*)?(?:(?<h>{Number})\s*h(?:ours?|rs?)?\s*)?(?:(?<m>{Number})\s*m(?!s)(?:in(?:ute)?s?)?\s*)?(?:(?<s>{Number})\s*s(?:ec(?:ond)?s?)?\s*)?(?:(?<ms>{Number})\s*ms)?$",
        Options
    )]
    private static partial Regex Short();

    [GeneratedRegex(
        @"^(?:(?<d>[0-9]{1,6})\.)?(?<h>[0-9]{1,6}):(?<m>[0-5][0-9]):(?<s>[0-5][0-9](?:\.[0-9]{1,7})?)$",
        Options
    )]
    private static partial Regex Clock();

    [GeneratedRegex(
        $@"^P(?!$)(?:(?<d>{Number})D)?(?:T(?!$)(?:(?<h>{Number})H)?(?:(?<m>{Number})M)?(?:(?<s>{Number})S)?)?$",
        Options
    )]
    private static partial Regex Iso();
}
