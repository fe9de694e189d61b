using System.Globalization;

namespace Tandem.Data;

internal static class Numbers
{
    /// <summary>Why <paramref name="value"/> is out of range, or null if it is absent or within it.</summary>
    public static string? RangeProblem(double? value, double least, double most) =>
        value is null || (value >= least && value <= most)
            ? null
            : string.Create(CultureInfo.InvariantCulture, $"Must be between {least} and {most}.");

    public static string Text(long value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>The number behind an id as it appears in a route, or null if it is none.</summary>
    public static long? ParseId(string? text) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var id) ? id : null;
}
