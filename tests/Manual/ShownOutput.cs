using System.Text.RegularExpressions;

namespace Tandem.Tests;

/// <summary>Compares what a command printed with what the manual shows.</summary>
internal static partial class ShownOutput
{
    /// <summary>White space, times and generated ids may differ, and an ellipsis stands for any text.</summary>
    public static bool Matches(string shown, string actual)
    {
        var pattern = string.Join(".*", Normalize(shown).Split('…').Select(Regex.Escape));
        return Regex.IsMatch(Normalize(actual), $@"\A{pattern}\z", RegexOptions.NonBacktracking);
    }

    private static string Normalize(string text) => WhiteSpace().Replace(Changing().Replace(text, "#"), "");

    // An instant, a UUID, and a trace's id.
    [GeneratedRegex(
        @"\d{4}-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d)?"
            + @"|\b[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}\b|\b[0-9a-f]{32}\b"
    )]
    private static partial Regex Changing();

    [GeneratedRegex(@"\s+")]
    private static partial Regex WhiteSpace();
}
