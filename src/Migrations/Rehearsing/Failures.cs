using System.Text.RegularExpressions;
using Npgsql;

namespace Tandem.Migrations;

/// <summary>Tells a migration's own faults from those that come from rehearsing it on an empty copy, as another role.</summary>
internal static partial class Failures
{
    private const RegexOptions IgnoreCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <param name="failure">What was thrown.</param>
    /// <param name="words">The statement, or all that a callback has sent, <see cref="SqlText.WithoutStrings"/>.</param>
    /// <param name="isCallback">Whether it is a callback.</param>
    /// <param name="stage">Where it ran.</param>
    public static FailureKind Classify(Exception failure, string words, bool isCallback, Stage stage)
    {
        var readsRows = Query().IsMatch(words);
        if (failure.GetBaseException() is not PostgresException refusal)
        {
            return readsRows ? FailureKind.Unknown : FailureKind.Real;
        }

        var isDenied = refusal.SqlState == PostgresErrorCodes.InsufficientPrivilege;
        var lacksRole = !stage.IsOnRealServer && refusal.MessageText.StartsWith("role ", StringComparison.Ordinal);
        if (Rights().IsMatch(words) && (isDenied || lacksRole))
        {
            return FailureKind.Harmless;
        }

        if (isDenied)
        {
            return isCallback || RunsCode().IsMatch(words) ? FailureKind.ServerWide : FailureKind.Unknown;
        }

        if (
            isCallback
            && refusal.SqlState
                is PostgresErrorCodes.NoActiveSqlTransaction
                    or PostgresErrorCodes.InvalidSavepointSpecification
        )
        {
            return FailureKind.EndedTransaction;
        }

        var lacksExtension =
            !stage.IsOnRealServer && words.StartsWith("CREATE EXTENSION", StringComparison.OrdinalIgnoreCase);
        var lacksRows = refusal.SqlState switch
        {
            PostgresErrorCodes.ForeignKeyViolation or PostgresErrorCodes.NoDataFound => true,
            PostgresErrorCodes.NotNullViolation
            or PostgresErrorCodes.RaiseException
            or PostgresErrorCodes.DivisionByZero
            or PostgresErrorCodes.NullValueNotAllowed
            or PostgresErrorCodes.AssertFailure
            or PostgresErrorCodes.NumericValueOutOfRange => readsRows,
            _ => false,
        };
        var isTimedOut = refusal.SqlState == PostgresErrorCodes.QueryCanceled;
        return lacksRole || lacksExtension || lacksRows || isTimedOut || stage.Gaps.Explain(refusal)
            ? FailureKind.Unknown
            : FailureKind.Real;
    }

    public static string CauseOf(Exception failure)
    {
        var cause = failure.GetBaseException() is PostgresException refusal
            ? $"{refusal.MessageText} (SQLSTATE {refusal.SqlState})"
            : failure.GetBaseException().Message;
        return Redactor.Redact(StorableText.ToSingleLine(cause.Trim())).TrimEnd('.');
    }

    [GeneratedRegex(@"\bSELECT\b.*\bFROM\b|\bNOT FOUND\b", IgnoreCase)]
    private static partial Regex Query();

    [GeneratedRegex(
        @"^(?:GRANT|REVOKE|ALTER DEFAULT PRIVILEGES|SET (?:LOCAL |SESSION )?(?:ROLE|SESSION AUTHORIZATION)|ALTER [^,;]* OWNER TO)\b",
        IgnoreCase
    )]
    private static partial Regex Rights();

    [GeneratedRegex(@"^(?:DO|SELECT|CALL|WITH)\b", IgnoreCase)]
    private static partial Regex RunsCode();
}
