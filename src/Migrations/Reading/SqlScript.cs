using System.Text.RegularExpressions;

namespace Tandem.Migrations;

/// <summary>Finds a script's statements, and the places where it commits.</summary>
internal static partial class SqlScript
{
    private const RegexOptions IgnoreCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    // Each part of a script costs a write of its journal, which lists all the parts before it.
    private const int MaxSingleStatements = 200;

    /// <summary>The statements as they are written, without their semicolons. Empty ones are left out.</summary>
    public static List<string> Statements(string script)
    {
        var sql = WithoutPsqlGuards(script);
        List<string> statements = [];
        var start = 0;

        // A semicolon ends nothing inside parentheses, or inside a function's BEGIN ATOMIC, where CASE also has an END.
        var parenthesisDepth = 0;
        var bodyDepth = 0;
        var previous = "";
        foreach (Match token in Token().Matches(sql))
        {
            var word = token.Length > "ATOMIC".Length ? "" : token.Value.ToUpperInvariant();
            switch (word)
            {
                case "(":
                    parenthesisDepth++;
                    break;
                case ")":
                    parenthesisDepth--;
                    break;
                case "ATOMIC" when previous == "BEGIN":
                case "CASE" when bodyDepth > 0:
                    bodyDepth++;
                    break;
                case "END" when bodyDepth > 0:
                    bodyDepth--;
                    break;
                case ";" when parenthesisDepth == 0 && bodyDepth == 0:
                    statements.Add(sql[start..token.Index]);
                    start = token.Index + 1;
                    break;
            }

            previous = word;
        }

        statements.Add(sql[start..]);
        return statements.FindAll(statement => SqlText.Normalize(statement) != "");
    }

    /// <summary>Takes out the lines <c>\restrict</c> and <c>\unrestrict</c>, which pg_dump writes for psql alone.</summary>
    public static string WithoutPsqlGuards(string sql) => PsqlGuard().Replace(sql, "");

    public static bool HasAtomicBody(string sql) => AtomicBody().IsMatch(sql);

    public static bool IsTransactionControl(string statement) =>
        TransactionControl().IsMatch(SqlText.Normalize(statement));

    /// <summary>Whether it begins, commits or rolls back a transaction. Savepoints do not count.</summary>
    public static bool ControlsTransactions(string sql) => Statements(sql).Exists(IsTransactionControl);

    /// <summary>Whether it is one statement that changes no data and needs to run outside a transaction.</summary>
    public static bool IsMaintenance(string sql)
    {
        var statements = Statements(sql);
        return statements.Count == 1 && Maintenance().IsMatch(SqlText.Normalize(statements[0]));
    }

    /// <summary>Its statements that change a setting for longer than a transaction.</summary>
    public static List<string> SessionSettings(string sql) =>
        Statements(sql).FindAll(statement => SessionSetting().IsMatch(SqlText.Normalize(statement)));

    /// <summary>
    /// Cuts a script into the parts that commit one by one, as in psql: each statement, or what stands between a plain
    /// <c>BEGIN</c> and its <c>COMMIT</c>. A script that does more with its transactions comes back as all its statements.
    /// </summary>
    public static List<string> SplitAtCommits(string sql)
    {
        var statements = Statements(sql);
        if (statements.Count < 2)
        {
            return [sql];
        }

        return TrySplitAtCommits(statements) ?? statements;
    }

    /// <summary>
    /// Null if the statements do more with transactions than begin and commit them, or leave one open.
    /// </summary>
    private static List<string>? TrySplitAtCommits(List<string> statements)
    {
        List<List<string>> parts = [];
        List<string> currentPart = [];
        var isInTransaction = false;

        // FluentMigrator's runner sends a script as one transaction. One that relies on that is cut only where it must be.
        var staysTogether =
            statements.Count > MaxSingleStatements
            || (
                !statements.Exists(IsTransactionControl)
                && statements.Exists(statement => NeedsTransaction().IsMatch(SqlText.Normalize(statement)))
            );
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
            else if (IsMaintenance(statement) || !(isInTransaction || staysTogether))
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

    [GeneratedRegex(@"\bBEGIN\s+ATOMIC\b", IgnoreCase)]
    private static partial Regex AtomicBody();

    [GeneratedRegex(@"^(?:VACUUM|(?:(?:CREATE (?:UNIQUE )?|DROP )INDEX|REINDEX \w+) CONCURRENTLY)\b", IgnoreCase)]
    private static partial Regex Maintenance();

    [GeneratedRegex(
        @"^(?:RESET\b|SET (?!LOCAL\b|TRANSACTION\b|CONSTRAINTS\b)|SELECT (?:pg_catalog\.)?set_config\(.*, ?false\)$)",
        IgnoreCase
    )]
    private static partial Regex SessionSetting();

    [GeneratedRegex(
        @"^(?:LOCK|DECLARE|SAVEPOINT|SET (?:LOCAL|TRANSACTION|CONSTRAINTS))\b|\bON COMMIT\b|\bpg_advisory_xact|\bset_config\(.*, ?true\)",
        IgnoreCase
    )]
    private static partial Regex NeedsTransaction();

    [GeneratedRegex(@"^\\(?:un)?restrict [A-Za-z0-9]+\r?$", RegexOptions.Multiline)]
    private static partial Regex PsqlGuard();
}
