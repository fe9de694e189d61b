using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using FluentMigrator.Expressions;

namespace Tandem.Migrations;

/// <summary>One statement of a migration, with the expression that it came from. A callback has no SQL.</summary>
internal sealed partial record Step(IMigrationExpression Expression, string? Sql)
{
    private const int FingerprintBytes = 8;

    /// <summary>Set if the step comes from one of Tandem's <see cref="MigrationExtensions"/>.</summary>
    public HelperStatement? Helper => (Expression as PerformDBOperationExpression)?.Operation.Target as HelperStatement;

    /// <summary>Raw SQL or a callback, whose effect Tandem cannot tell.</summary>
    public bool IsOpaque =>
        Helper is null && Expression is ExecuteSqlScriptExpressionBase or PerformDBOperationExpression;

    [MemberNotNullWhen(false, nameof(Sql))]
    public bool IsCallback => Sql is null;

    public bool IsBackfill => Helper?.Backfill is not null;

    public bool IsConcurrent => !IsCallback && Concurrently().IsMatch(SqlText.Normalize(Sql));

    public bool MustRunOutsideTransaction => IsConcurrent || IsBackfill;

    /// <summary>A callback, or a script with its own <c>BEGIN</c>, <c>COMMIT</c> or <c>ROLLBACK</c>.</summary>
    public bool MayEndTransaction => IsCallback || (IsOpaque && SqlScript.ControlsTransactions(Sql));

    /// <summary>It cannot be one transaction, but running it again does no harm.</summary>
    public bool IsRepeatable => IsBackfill || (!IsCallback && SqlScript.IsMaintenance(Sql));

    public bool MayChangeData =>
        !IsRepeatable
        && (IsOpaque || Expression is InsertDataExpression or UpdateDataExpression or DeleteDataExpression);

    /// <summary>The SQL without its layout, comments, instants and GUIDs, as it goes into stored hashes.</summary>
    public string? StableSql => IsCallback ? null : SqlText.WithoutInstantsAndGuids(SqlText.Normalize(Sql));

    /// <summary>
    /// Identifies the step in a later run, and is stored. For a callback it covers only the method's name.
    /// </summary>
    public string Fingerprint
    {
        get
        {
            var text = StableSql ?? ((PerformDBOperationExpression)Expression).Operation.Method.Name;
            return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, FingerprintBytes);
        }
    }

    /// <summary>The index that the step builds concurrently, if it builds one.</summary>
    public ConcurrentIndex? FindConcurrentIndex()
    {
        if (IsCallback)
        {
            return null;
        }

        var match = IndexBuild().Match(SqlText.Normalize(Sql));
        return match.Success ? new ConcurrentIndex(match.Groups["index"].Value, match.Groups["table"].Value) : null;
    }

    /// <summary>The statement that builds the same index on another table, in a transaction.</summary>
    public string SqlForSameIndexOn(string table) =>
        IndexBuild().Replace(SqlText.Normalize(Sql!), "CREATE ${unique}INDEX ON " + table);

    /// <summary>A step for each part of its script that commits by itself.</summary>
    public IEnumerable<Step> SplitAtCommits()
    {
        if (IsCallback || !IsOpaque)
        {
            return [this];
        }

        return SqlScript.SplitAtCommits(Sql).Select(part => this with { Sql = part });
    }

    /// <summary>Names it in a message. A script shows only its first words, since its values may be secret.</summary>
    public string Describe()
    {
        if (IsCallback)
        {
            return "a callback";
        }

        var firstWords = FirstWords().Match(SqlText.Normalize(Sql)).Value.Trim();
        return $"the script `{firstWords} ...`";
    }

    [GeneratedRegex(@"^[\w .;""]{0,60}")]
    private static partial Regex FirstWords();

    [GeneratedRegex(
        @"(?:^|; ?)(?:(?:CREATE (?:UNIQUE )?|DROP )INDEX|REINDEX \w+) CONCURRENTLY\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Concurrently();

    [GeneratedRegex(
        """^CREATE (?<unique>UNIQUE )?INDEX CONCURRENTLY (?:IF NOT EXISTS )?(?<index>"[^"]+"|\w+) """
            + """ON (?:ONLY )?(?<table>(?:"[^"]+"|\w+)(?:\.(?:"[^"]+"|\w+))?)""",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex IndexBuild();
}
