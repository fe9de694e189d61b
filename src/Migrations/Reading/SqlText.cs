using System.Text.RegularExpressions;

namespace Tandem.Migrations;

internal static partial class SqlText
{
    /// <summary>
    /// The SQL without comments, and with one space for each run of white space. Strings and quoted names keep theirs. A dollar-quoted
    /// text counts as code, since it is nearly always a function's body.
    /// </summary>
    public static string Normalize(string sql) =>
        Token()
            .Replace(sql.ReplaceLineEndings("\n"), token => token.Groups["quoted"].Success ? token.Value : " ")
            .Trim();

    /// <summary>Masks what a migration may well make up each time that it runs.</summary>
    public static string WithoutInstantsAndGuids(string sql) => MadeUp().Replace(sql, "'?'");

    [GeneratedRegex(
        """
            (?<quoted>\b[Ee]'(?:[^'\\]|\\.|'')*'|'[^']*'|"[^"]*")|(?:\s+|--[^\n]*|/\*(?>(?<depth>/\*)|(?<-depth>\*/)|(?!\*/).)*\*/)+
            """,
        RegexOptions.Singleline
    )]
    private static partial Regex Token();

    [GeneratedRegex(
        @"'(?:\d{4}-\d\d-\d\d[T ]\d\d:\d\d[^']{0,24}|[0-9A-Fa-f]{8}(?:-[0-9A-Fa-f]{4}){3}-[0-9A-Fa-f]{12})'"
    )]
    private static partial Regex MadeUp();
}
