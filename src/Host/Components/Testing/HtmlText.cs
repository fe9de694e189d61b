using System.Net;
using System.Text.RegularExpressions;

namespace Tandem.Host;

/// <summary>Reduces rendered HTML to the forms that tests compare.</summary>
internal static partial class HtmlText
{
    /// <summary>The text without its tags, and with each run of white space as one space.</summary>
    public static string VisibleTextOf(string html)
    {
        var text = WebUtility.HtmlDecode(Tag().Replace(html, ""));
        return CollapseWhiteSpace(text);
    }

    /// <summary>One tag to a line, whatever the indentation was.</summary>
    public static string Normalize(string html)
    {
        var compact = CollapseWhiteSpace(html).Replace("> <", "><", StringComparison.Ordinal);
        return compact.Replace("><", ">\n<", StringComparison.Ordinal) + "\n";
    }

    private static string CollapseWhiteSpace(string text) => WhiteSpace().Replace(text, " ").Trim();

    [GeneratedRegex("<[^>]*>")]
    private static partial Regex Tag();

    [GeneratedRegex(@"\s+")]
    private static partial Regex WhiteSpace();
}
