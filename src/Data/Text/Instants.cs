using System.Globalization;
using System.Text.RegularExpressions;

namespace Tandem.Data;

/// <summary>Reads RFC 3339 instants.</summary>
internal static partial class Instants
{
    /// <exception cref="FormatException">The text is not an instant, or has no offset.</exception>
    public static DateTimeOffset Parse(string text)
    {
        var match = InstantPattern().Match(text.Trim());
        if (!match.Success)
        {
            throw NotAnInstant(text);
        }

        if (!match.Groups["offset"].Success)
        {
            throw new FormatException(
                $"'{match.Value}' has no offset, so it names no single instant. "
                    + "Give a time and end it with Z or an offset such as +01:00."
            );
        }

        // An unescaped + in a query string arrives as a space.
        var offset = match.Groups["offset"].Value.Replace(' ', '+').ToUpperInvariant();
        var normalized = $"{match.Groups["date"]}T{match.Groups["time"]}{offset}";
        if (!DateTimeOffset.TryParse(normalized, CultureInfo.InvariantCulture, DateTimeStyles.None, out var instant))
        {
            throw NotAnInstant(text);
        }

        return instant;
    }

    private static FormatException NotAnInstant(string text) =>
        new($"'{StorableText.Truncate(text, 40)}' is not an RFC 3339 instant such as 2030-01-31T09:00:00Z.");

    // The time and the offset are optional here, so that their absence gets a message of its own.
    [GeneratedRegex(
        "^(?<date>[0-9]{4}-[0-9]{2}-[0-9]{2})"
            + @"(?:[Tt ](?<time>[0-9]{2}:[0-9]{2}(?::[0-9]{2}(?:\.[0-9]{1,12})?)?)"
            + "(?<offset>[Zz]|[-+ ][0-9]{2}(?::?[0-9]{2})?)?)?$"
    )]
    private static partial Regex InstantPattern();
}
