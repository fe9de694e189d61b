using System.Text;

namespace Tandem.Data;

/// <summary>The rules for keys and names, and for the patterns that match them.</summary>
internal static class Names
{
    public const int Longest = 200;

    /// <summary>Why <paramref name="name"/> is no valid key or name, or null if it is one.</summary>
    public static string? Problem(string name) => name.Contains('*') ? "Must not contain '*'." : PatternProblem(name);

    public static string? PatternProblem(string pattern) =>
        LabelProblem(pattern)
        ?? (pattern.AsSpan().IndexOfAny('/', ',') is >= 0 and var at ? $"Must not contain '{pattern[at]}'." : null);

    /// <summary>The looser rule for text that never appears in a route or a topic.</summary>
    public static string? LabelProblem(string? label) =>
        label switch
        {
            null => null,
            _ when label.Length == 0 || (label.Length > Longest && label.EnumerateRunes().Count() > Longest) =>
                $"Must have 1 to {Longest} characters.",
            _ when label.Any(char.IsControl) => "Must not contain control characters.",
            _ => null,
        };

    public static string Require(string name, string field) =>
        Problem(name) is { } problem ? throw FieldErrors.Single(field, problem) : name;

    /// <summary>Whether <paramref name="name"/> matches a pattern in which <c>*</c> stands for any run of characters.</summary>
    public static bool Matches(ReadOnlySpan<char> pattern, ReadOnlySpan<char> name)
    {
        var star = pattern.IndexOf('*');
        if (star < 0)
        {
            return pattern.SequenceEqual(name);
        }

        if (!name.StartsWith(pattern[..star]))
        {
            return false;
        }

        name = name[star..];
        pattern = pattern[(star + 1)..];
        while ((star = pattern.IndexOf('*')) >= 0)
        {
            var found = name.IndexOf(pattern[..star]);
            if (found < 0)
            {
                return false;
            }

            name = name[(found + star)..];
            pattern = pattern[(star + 1)..];
        }

        return name.EndsWith(pattern);
    }

    /// <summary>Whether some name matches both patterns.</summary>
    public static bool Intersect(string a, string b)
    {
        if (!a.Contains('*') || !b.Contains('*'))
        {
            return a.Contains('*') ? Matches(a, b) : Matches(b, a);
        }

        var first = a.Split('*');
        var second = b.Split('*');
        return (
                first[0].StartsWith(second[0], StringComparison.Ordinal)
                || second[0].StartsWith(first[0], StringComparison.Ordinal)
            )
            && (
                first[^1].EndsWith(second[^1], StringComparison.Ordinal)
                || second[^1].EndsWith(first[^1], StringComparison.Ordinal)
            );
    }

    /// <summary>The same pattern for SQL's LIKE.</summary>
    public static string ToLike(string pattern) => EscapeLike(pattern).Replace('*', '%');

    public static string EscapeLike(string text) =>
        new StringBuilder(text).Replace(@"\", @"\\").Replace("%", @"\%").Replace("_", @"\_").ToString();
}
