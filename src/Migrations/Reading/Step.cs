using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using FluentMigrator.Expressions;

namespace Tandem.Migrations;

/// <summary>One statement of a migration, with the expression that it came from. A callback has no SQL.</summary>
internal sealed partial record Step(IMigrationExpression Expression, string? Sql)
{
    public KnownSql? Known => (Expression as PerformDBOperationExpression)?.Operation.Target as KnownSql;

    /// <summary>Raw SQL or a callback, of which nobody can tell what it does.</summary>
    public bool IsOpaque =>
        Known is null && Expression is ExecuteSqlScriptExpressionBase or PerformDBOperationExpression;

    public bool IsConcurrent => Sql is not null && Concurrently().IsMatch(SqlText.Normalize(Sql));

    public bool NeedsNoTransaction => IsConcurrent || Known?.Backfill is not null;

    /// <summary>A callback, or a script with its own <c>BEGIN</c>, <c>COMMIT</c> or <c>ROLLBACK</c>.</summary>
    public bool MayEndTransaction => Sql is null || (IsOpaque && SqlScript.ControlsTransactions(Sql));

    /// <summary>It cannot be one transaction, but running it again does no harm.</summary>
    public bool IsRepeatable => Known?.Backfill is not null || (Sql is not null && SqlScript.IsMaintenance(Sql));

    public bool MayChangeData =>
        !IsRepeatable
        && (IsOpaque || Expression is InsertDataExpression or UpdateDataExpression or DeleteDataExpression);

    /// <summary>Recognizes the step in a later run. It is stored. A callback is known by its method alone.</summary>
    public string Fingerprint
    {
        get
        {
            var text = Sql is null
                ? ((PerformDBOperationExpression)Expression).Operation.Method.Name
                : SqlText.WithoutInstantsAndGuids(SqlText.Normalize(Sql));
            return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 8);
        }
    }

    /// <summary>The index that it builds concurrently and its table, as they are written in the SQL.</summary>
    public (string Index, string Table)? ConcurrentIndex =>
        Sql is not null && IndexBuild().Match(SqlText.Normalize(Sql)) is { Success: true } match
            ? (match.Groups["index"].Value, match.Groups["table"].Value)
            : null;

    /// <summary>The statement that builds the same index on another table, in a transaction.</summary>
    public string IndexOn(string table) =>
        IndexBuild().Replace(SqlText.Normalize(Sql!), $"CREATE ${{unique}}INDEX ON {table}");

    /// <summary>A step for each part of its script that commits by itself.</summary>
    public IEnumerable<Step> SplitAtCommits()
    {
        if (Sql is null || !IsOpaque)
        {
            return [this];
        }

        return SqlScript.SplitAtCommits(Sql).Select(part => this with { Sql = part });
    }

    /// <summary>Names it in a message. A script shows only its first words, since its values may be secret.</summary>
    public string Describe() =>
        Sql is null ? "a callback" : $"the script `{FirstWords().Match(SqlText.Normalize(Sql)).Value.Trim()} ...`";

    [GeneratedRegex(@"^[\w .;""]{0,60}")]
    private static partial Regex FirstWords();

    [GeneratedRegex(
        @"(?:^|; ?)(?:(?:CREATE (?:UNIQUE )?|DROP )INDEX|REINDEX \w+) CONCURRENTLY\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Concurrently();

    [GeneratedRegex(
        """^CREATE (?<unique>UNIQUE )?INDEX CONCURRENTLY (?:IF NOT EXISTS )?(?<index>"[^"]+"|\w+) ON (?:ONLY )?(?<table>(?:"[^"]+"|\w+)(?:\.(?:"[^"]+"|\w+))?)""",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex IndexBuild();
}
