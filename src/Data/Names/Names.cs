using System.Text;

namespace Tandem.Data;

/// <summary>The rules for keys and names, and for the patterns that match them.</summary>
internal static class Names
{
    public const int MaxLength = 200;

    /// <summary>Why <paramref name="name"/> is not a valid key or name, or null if it is one.</summary>
    public static string? FindNameError(string name) =>
        name.Contains('*') ? "Must not contain '*'." : FindPatternError(name);

    /// <summary>The rule for patterns, which are names that may contain <c>*</c>.</summary>
    public static string? FindPatternError(string pattern)
    {
        if (FindLabelError(pattern) is { } error)
        {
            return error;
        }

        var separator = pattern.AsSpan().IndexOfAny('/', ',');
        return separator >= 0 ? $"Must not contain '{pattern[separator]}'." : null;
    }

    /// <summary>The looser rule for optional text that never appears in a route or a topic.</summary>
    public static string? FindLabelError(string? label)
    {
        if (label is null)
        {
            return null;
        }

        // The limit counts code points. Length is never less than their count, and is cheaper to get.
        var isTooLong = label.Length > MaxLength && label.EnumerateRunes().Count() > MaxLength;
        if (label.Length == 0 || isTooLong)
        {
            return $"Must have 1 to {MaxLength} characters.";
        }

        return label.Any(char.IsControl) ? "Must not contain control characters." : null;
    }

    /// <summary>Returns a valid name, and otherwise throws an error for <paramref name="field"/>.</summary>
    public static string Require(string name, string field)
    {
        if (FindNameError(name) is { } error)
        {
            throw FieldErrors.Single(field, error);
        }

        return name;
    }

    /// <summary>Whether a name matches a pattern in which <c>*</c> stands for any run of characters.</summary>
    public static bool Matches(ReadOnlySpan<char> pattern, ReadOnlySpan<char> name)
    {
        var firstStar = pattern.IndexOf('*');
        if (firstStar < 0)
        {
            return pattern.SequenceEqual(name);
        }

        if (!name.StartsWith(pattern[..firstStar]))
        {
            return false;
        }

        name = name[firstStar..];
        pattern = pattern[(firstStar + 1)..];

        // Each literal between two stars takes its earliest occurrence, which leaves the most for those after it.
        for (var star = pattern.IndexOf('*'); star >= 0; star = pattern.IndexOf('*'))
        {
            var literal = pattern[..star];
            var position = name.IndexOf(literal);
            if (position < 0)
            {
                return false;
            }

            name = name[(position + literal.Length)..];
            pattern = pattern[(star + 1)..];
        }

        return name.EndsWith(pattern);
    }

    /// <summary>Whether some name matches both patterns.</summary>
    public static bool PatternsOverlap(string a, string b)
    {
        if (!a.Contains('*'))
        {
            return Matches(pattern: b, name: a);
        }

        if (!b.Contains('*'))
        {
            return Matches(pattern: a, name: b);
        }

        // Each pattern's star can absorb the other's middle, so only the two ends can conflict.
        var partsOfA = a.Split('*');
        var partsOfB = b.Split('*');
        var prefixesAgree =
            partsOfA[0].StartsWith(partsOfB[0], StringComparison.Ordinal)
            || partsOfB[0].StartsWith(partsOfA[0], StringComparison.Ordinal);
        var suffixesAgree =
            partsOfA[^1].EndsWith(partsOfB[^1], StringComparison.Ordinal)
            || partsOfB[^1].EndsWith(partsOfA[^1], StringComparison.Ordinal);
        return prefixesAgree && suffixesAgree;
    }

    /// <summary>The same pattern for SQL's LIKE.</summary>
    public static string ToLikePattern(string pattern) => EscapeLike(pattern).Replace('*', '%');

    public static string EscapeLike(string text) =>
        new StringBuilder(text).Replace(@"\", @"\\").Replace("%", @"\%").Replace("_", @"\_").ToString();
}
