using System.Text.RegularExpressions;

namespace Tandem.Migrations;

/// <summary>
/// Brings SQL into a form that can be compared. Warning: the results go into stored checksums and fingerprints, so they
/// must never change.
/// </summary>
internal static partial class SqlText
{
    /// <summary>
    /// The SQL without comments, and with one space for each run of white space. Strings and quoted names keep theirs.
    /// A dollar-quoted text counts as code, since it is nearly always a function's body.
    /// </summary>
    public static string Normalize(string sql)
    {
        var text = sql.ReplaceLineEndings("\n");
        return QuotedOrBlank().Replace(text, match => match.Groups["quoted"].Success ? match.Value : " ").Trim();
    }

    /// <summary>Masks the values that a migration is likely to make anew each time that it runs.</summary>
    public static string WithoutInstantsAndGuids(string sql) => InstantOrGuid().Replace(sql, "'?'");

    /// <summary>The normalized SQL with every string as <c>'...'</c>, so that no value is shown or taken for a keyword.</summary>
    public static string WithoutStrings(string sql) =>
        QuotedOrBlank().Replace(Normalize(sql), match => match.Value.EndsWith('\'') ? "'...'" : match.Value);

    // A string or a quoted name, or else a run of white space, line comments and block comments, which may be nested.
    [GeneratedRegex(
        """
            (?<quoted> \b[Ee]'(?:[^'\\]|\\.|'')*' | '[^']*' | "[^"]*" )
            | (?: \s+ | --[^\n]* | /\* (?>(?<depth>/\*)|(?<-depth>\*/)|(?!\*/).)* \*/ )+
            """,
        RegexOptions.Singleline | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex QuotedOrBlank();

    [GeneratedRegex(
        @"'(?:\d{4}-\d\d-\d\d[T ]\d\d:\d\d[^']{0,24}|[0-9A-Fa-f]{8}(?:-[0-9A-Fa-f]{4}){3}-[0-9A-Fa-f]{12})'"
    )]
    private static partial Regex InstantOrGuid();
}
