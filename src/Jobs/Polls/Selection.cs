using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Tandem.Jobs;

/// <summary>
/// A poll's <c>select</c>: the path of one value, as Tandem, JSONPath, jq or JavaScript write it. So <c>rates.0.usd</c>,
/// <c>/rates/0/usd</c>, <c>$.rates[0].usd</c> and <c>.rates[0]["usd"]</c> are the same.
/// </summary>
internal static partial class Selection
{
    private const string NotOneValue =
        "Must be the path of one value, such as rates.usd, $.items[0].price or /a.b/c. "
        + "Wildcards, filters, slices and functions do not work.";

    public static string? FindError(string? select)
    {
        try
        {
            Parse(select);
            return null;
        }
        catch (FormatException exception)
        {
            return exception.Message;
        }
    }

    public static bool TryGet(string? select, JsonNode? document, out JsonNode? value)
    {
        // A member may really be called "$" or "a[0]", and stored polls rely on finding it.
        if (DocumentPath.FindError(select) is null && DocumentPath.Parse(select).TryGet(document, out value))
        {
            return true;
        }

        value = null;
        return FindError(select) is null && Parse(select).TryGet(document, out value);
    }

    private static DocumentPath Parse(string? select)
    {
        var text = select?.Trim() ?? "";
        if (text is "" or "$" or ".")
        {
            return DocumentPath.Root;
        }

        if (text.StartsWith('/') || text.StartsWith("#/", StringComparison.Ordinal))
        {
            return DocumentPath.Parse(text.TrimStart('#'));
        }

        var path = Path().Match(text);
        if (!path.Success || path.Groups["plain"].Captures.Any(name => IsOperator(name.Value)))
        {
            throw new FormatException(NotOneValue);
        }

        return DocumentPath.Parse(
            DocumentPath.PointerOf(path.Groups["segment"].Captures.Select(segment => segment.Value))
        );
    }

    private static bool IsOperator(string name) =>
        name == "*" || name.Contains(" | ", StringComparison.Ordinal) || name.EndsWith("()", StringComparison.Ordinal);

    // An optional $ for the root, and then steps: an index or a quoted name in brackets, or a name after a dot.
    [GeneratedRegex(
        """
            ^ (?>\$(?=[.\[]))?
            (?: \.? \[ \s* (?: (?<segment>\d+) | '(?<segment>[^']*)' | "(?<segment>[^"]*)" ) \s* \]
              | (?:^|\.) (?> "(?<segment>[^"]*)" | (?<plain>(?<segment>[^.\[\]]+)) )
            )+ $
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Path();
}
