using System.Text.RegularExpressions;

namespace Tandem.Migrations;

/// <summary>Finds a script's statements, and the places where it commits.</summary>
internal static partial class SqlScript
{
    private const RegexOptions IgnoreCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>The statements as they are written, without their semicolons. Empty ones are left out.</summary>
    public static List<string> Statements(string sql)
    {
        List<string> statements = [];
        var start = 0;
        var parenthesisDepth = 0;
        foreach (Match token in Token().Matches(sql))
        {
            if (token.Value == "(")
            {
                parenthesisDepth++;
            }
            else if (token.Value == ")")
            {
                parenthesisDepth--;
            }
            else if (token.Value == ";" && parenthesisDepth == 0)
            {
                statements.Add(sql[start..token.Index]);
                start = token.Index + 1;
            }
        }

        statements.Add(sql[start..]);
        return statements.FindAll(statement => SqlText.Normalize(statement) != "");
    }

    /// <summary>Whether it begins, commits or rolls back a transaction. Savepoints do not count.</summary>
    public static bool ControlsTransactions(string sql) => Statements(sql).Exists(IsTransactionControl);

    /// <summary>Whether it is one statement that changes no data and needs to run outside a transaction.</summary>
    public static bool IsMaintenance(string sql)
    {
        var statements = Statements(sql);
        return statements.Count == 1 && Maintenance().IsMatch(SqlText.Normalize(statements[0]));
    }

    /// <summary>Its <c>SET</c> and <c>RESET</c> statements, whose effect lasts as long as the connection.</summary>
    public static List<string> SessionSettings(string sql) =>
        Statements(sql).FindAll(statement => SessionSetting().IsMatch(SqlText.Normalize(statement)));

    /// <summary>
    /// Cuts a script into the parts that commit one by one, without their <c>BEGIN</c> and <c>COMMIT</c>. One that
    /// does more than that with its transactions, or leaves one open, comes back whole.
    /// </summary>
    public static List<string> SplitAtCommits(string sql)
    {
        var statements = Statements(sql);
        var hasCommits = statements.Exists(statement => IsTransactionControl(statement) || IsMaintenance(statement));

        // The body of a BEGIN ATOMIC function has bare semicolons, and its END is no commit.
        if (statements.Count < 2 || !hasCommits || AtomicBody().IsMatch(SqlText.Normalize(sql)))
        {
            return [sql];
        }

        return TrySplitAtCommits(statements) ?? [sql];
    }

    /// <summary>
    /// Null if the statements do more with transactions than begin and commit them, or leave one open.
    /// </summary>
    private static List<string>? TrySplitAtCommits(List<string> statements)
    {
        List<List<string>> parts = [];
        List<string> currentPart = [];
        var isInTransaction = false;
        foreach (var statement in statements)
        {
            var text = SqlText.Normalize(statement);
            if (PlainBegin().IsMatch(text))
            {
                isInTransaction = true;
            }
            else if (PlainCommit().IsMatch(text))
            {
                isInTransaction = false;
                parts.Add(currentPart);
                currentPart = [];
            }
            else if (IsTransactionControl(statement) || (isInTransaction && IsMaintenance(statement)))
            {
                return null;
            }
            else if (IsMaintenance(statement))
            {
                parts.Add(currentPart);
                parts.Add([statement]);
                currentPart = [];
            }
            else
            {
                currentPart.Add(statement);
            }
        }

        if (isInTransaction)
        {
            return null;
        }

        parts.Add(currentPart);
        return [.. parts.Where(part => part.Count > 0).Select(part => string.Join(';', part))];
    }

    private static bool IsTransactionControl(string statement) =>
        TransactionControl().IsMatch(SqlText.Normalize(statement));

    // Strings, names and comments are matched whole, so that a semicolon inside one is passed over.
    [GeneratedRegex(
        """
            [Ee]'(?:[^'\\]|\\.|'')*' | '[^']*' | "[^"]*"
            | (?<tag>\$(?:[^\W\d]\w*)?\$) .*? \k<tag>
            | \w[\w$]*
            | --[^\r\n]*
            | /\* (?>(?<depth>/\*)|(?<-depth>\*/)|(?!\*/).)* \*/
            | [;()]
            """,
        RegexOptions.Singleline | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Token();

    [GeneratedRegex(@"^(?:BEGIN|START|COMMIT|END|ABORT|PREPARE TRANSACTION|ROLLBACK(?!(?: \w+)? TO\b))\b", IgnoreCase)]
    private static partial Regex TransactionControl();

    [GeneratedRegex("^(?:BEGIN(?: WORK| TRANSACTION)?|START TRANSACTION)$", IgnoreCase)]
    private static partial Regex PlainBegin();

    [GeneratedRegex("^(?:COMMIT|END)(?: WORK| TRANSACTION)?$", IgnoreCase)]
    private static partial Regex PlainCommit();

    [GeneratedRegex(@"\bBEGIN ATOMIC\b", IgnoreCase)]
    private static partial Regex AtomicBody();

    [GeneratedRegex(@"^(?:VACUUM|(?:(?:CREATE (?:UNIQUE )?|DROP )INDEX|REINDEX \w+) CONCURRENTLY)\b", IgnoreCase)]
    private static partial Regex Maintenance();

    [GeneratedRegex(@"^(?:RESET\b|SET (?!LOCAL\b|TRANSACTION\b|CONSTRAINTS\b))", IgnoreCase)]
    private static partial Regex SessionSetting();
}
