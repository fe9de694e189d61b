using System.Text.RegularExpressions;

namespace Tandem.Migrations;

/// <summary>The little that must be told from a statement's words, because it has to be known before the statement runs.</summary>
internal static partial class StatementWords
{
    /// <summary>Calls that act on the server or beyond it. PostgreSQL's own regular expressions can read this too.</summary>
    public const string ServerFunctions =
        @"(dblink\w*|pg_(terminate_backend|cancel_backend|reload_conf|promote|switch_wal|stat_reset\w*|\w+_replication_slot)|lo_export)";

    private const int MaxShownLength = 200;
    private const RegexOptions IgnoreCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>Whether it acts outside its database: on roles, databases, the configuration, files or other sessions.</summary>
    public static bool IsServerWide(string statement)
    {
        var words = SqlText.WithoutStrings(statement);
        if (ServerCommand().IsMatch(words))
        {
            return true;
        }

        if (
            words.StartsWith("DO ", StringComparison.OrdinalIgnoreCase)
            && ServerCommandInBlock().IsMatch(SqlText.Normalize(statement))
        )
        {
            return true;
        }

        return !DefinesRoutine(words) && ServerCall().IsMatch(words);
    }

    /// <summary>Whether it only stores code, which runs later.</summary>
    public static bool DefinesRoutine(string words) => RoutineDefinition().IsMatch(words);

    /// <summary>The statement for a message: on one line, cut short, and without its strings, which may be secret.</summary>
    public static string Show(string statement)
    {
        var words = Redactor.Redact(DollarString().Replace(SqlText.WithoutStrings(statement), "$1'...'"));
        var line = StorableText.ToSingleLine(words);
        return line.Length > MaxShownLength ? $"{StorableText.Truncate(line, MaxShownLength)} ..." : line;
    }

    [GeneratedRegex(
        @"^(?:ALTER SYSTEM|CHECKPOINT|LOAD|PREPARE TRANSACTION|(?:REASSIGN|DROP) OWNED"
            + @"|(?:CREATE|ALTER|DROP|COMMENT ON) (?:DATABASE|ROLE|USER(?! MAPPING)|GROUP|TABLESPACE|SUBSCRIPTION)"
            + @"|(?:GRANT|REVOKE)(?!.* ON )|(?:GRANT|REVOKE) .* ON (?:DATABASE|TABLESPACE|PARAMETER))\b"
            + @"|^COPY .* (?:TO|FROM) (?:PROGRAM\b|')",
        IgnoreCase
    )]
    private static partial Regex ServerCommand();

    [GeneratedRegex(@"\b(?:ALTER SYSTEM|(?:CREATE|ALTER|DROP) (?:DATABASE|ROLE|USER(?! MAPPING)))\b", IgnoreCase)]
    private static partial Regex ServerCommandInBlock();

    [GeneratedRegex(@"\b" + ServerFunctions + @" ?\(", IgnoreCase)]
    private static partial Regex ServerCall();

    [GeneratedRegex(@"^(?:CREATE (?:OR REPLACE )?|DROP |ALTER |COMMENT ON )(?:FUNCTION|PROCEDURE)\b", IgnoreCase)]
    private static partial Regex RoutineDefinition();

    // A text in dollar quotes that is no block and no function's body.
    [GeneratedRegex(@"((?:[=(,]|PASSWORD|DEFAULT) ?)(?<tag>\$\w*\$).*?\k<tag>", IgnoreCase)]
    private static partial Regex DollarString();
}
