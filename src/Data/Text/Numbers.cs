using System.Globalization;

namespace Tandem.Data;

/// <summary>Reads, writes and checks numbers, the same in every culture.</summary>
internal static class Numbers
{
    /// <summary>Why <paramref name="value"/> is out of range, or null if it is absent or within it.</summary>
    public static string? FindRangeError(double? value, double min, double max)
    {
        // Written as "within", since NaN fails every comparison and must be refused.
        if (value is null || (value >= min && value <= max))
        {
            return null;
        }

        return string.Create(CultureInfo.InvariantCulture, $"Must be between {min} and {max}.");
    }

    public static string Format(long value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>
    /// Reads plain digits, such as an id in a route. Returns null for anything else, a sign included.
    /// </summary>
    public static long? ParseId(string? text) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var id) ? id : null;
}
