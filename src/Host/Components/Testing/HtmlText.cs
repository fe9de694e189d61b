namespace Tandem.Host;

internal static partial class HtmlText
{
    public static string Of(string html) =>
        Space().Replace(System.Net.WebUtility.HtmlDecode(Tag().Replace(html, "")), " ").Trim();

    /// <summary>One tag to a line.</summary>
    public static string Tidy(string html) =>
        Space()
            .Replace(html, " ")
            .Trim()
            .Replace("> <", "><", StringComparison.Ordinal)
            .Replace("><", ">\n<", StringComparison.Ordinal) + "\n";

    [System.Text.RegularExpressions.GeneratedRegex("<[^>]*>")]
    private static partial System.Text.RegularExpressions.Regex Tag();

    [System.Text.RegularExpressions.GeneratedRegex(@"\s+")]
    private static partial System.Text.RegularExpressions.Regex Space();
}
