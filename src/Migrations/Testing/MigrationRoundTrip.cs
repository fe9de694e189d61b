using System.Reflection;

namespace Tandem.Migrations;

/// <summary>For an app's tests: proves that each reversible migration's <c>Down</c> undoes its <c>Up</c>.</summary>
public static class MigrationRoundTrip
{
    private const string DescribeSchema = """
        WITH space AS (SELECT oid, nspname FROM pg_namespace WHERE nspname !~ '^pg_' AND nspname NOT IN ('information_schema', 'tandem', 'hangfire')),
        relation AS (SELECT pg_class.oid, relkind FROM pg_class JOIN space ON space.oid = relnamespace)
        SELECT 'schema ' || nspname FROM space
        UNION ALL SELECT format('relation %s (%s) %s', oid::regclass, relkind, pg_get_viewdef(oid)) FROM relation WHERE relkind NOT IN ('i', 'I')
        UNION ALL SELECT concat_ws(' ', 'column', attrelid::regclass || '.' || attname, format_type(atttypid, atttypmod), CASE WHEN attnotnull THEN 'NOT NULL' END,
                'DEFAULT ' || pg_get_expr(adbin, adrelid), 'IDENTITY ' || nullif(attidentity, '')::text)
            FROM pg_attribute JOIN relation ON relation.oid = attrelid AND relkind NOT IN ('i', 'I', 'S') LEFT JOIN pg_attrdef ON (adrelid, adnum) = (attrelid, attnum)
            WHERE attnum > 0 AND NOT attisdropped
        UNION ALL SELECT pg_get_indexdef(oid) FROM relation WHERE relkind IN ('i', 'I')
        UNION ALL SELECT format('constraint %s on %s %s', conname, conrelid::regclass, pg_get_constraintdef(pg_constraint.oid)) FROM pg_constraint JOIN space ON space.oid = connamespace WHERE contype <> 'n'
        UNION ALL SELECT pg_get_triggerdef(pg_trigger.oid) FROM pg_trigger JOIN relation ON relation.oid = tgrelid WHERE NOT tgisinternal
        UNION ALL SELECT format('function %s %s', pg_proc.oid::regprocedure, md5(prosrc)) FROM pg_proc JOIN space ON space.oid = pronamespace
        UNION ALL SELECT format('label %s of %s', enumlabel, enumtypid::regtype) FROM pg_enum
        """;

    /// <summary>Applies the pending migrations one by one. Each reversible one goes up, down and up, and the schemas are compared.</summary>
    /// <param name="connectionString">A database that the test may ruin.</param>
    /// <param name="assembly">The app's migrations.</param>
    /// <param name="services">For the migrations' constructors.</param>
    /// <param name="tags">The app's <c>Tandem:Migrations:Tags</c>. Tagged migrations that these do not select are not tried.</param>
    /// <param name="forceQuote">The app's <c>Tandem:Migrations:ForceQuote</c>.</param>
    /// <param name="cancellationToken">Stops the run.</param>
    /// <exception cref="TandemException">A migration fails, or its rollback leaves another schema. The message lists the differences.</exception>
    public static Task VerifyAsync(
        string connectionString,
        Assembly assembly,
        IServiceProvider? services = null,
        IEnumerable<string>? tags = null,
        bool forceQuote = true,
        CancellationToken cancellationToken = default
    ) =>
        VerifyAsync(
            connectionString,
            [.. assembly.GetTypes().Where(MigrationSet.Concerns)],
            services,
            new() { Tags = [.. tags ?? []], ForceQuote = forceQuote },
            cancellationToken
        );

    internal static async Task VerifyAsync(
        string connectionString,
        Type[] types,
        IServiceProvider? services,
        MigrationSettings settings,
        CancellationToken cancellationToken
    )
    {
        using var database = new Database(() => connectionString);
        using var migrator = new Migrator(database, settings, types, services);
        var set = migrator.App ?? throw new ArgumentException("The assembly has no migrations.");
        var allowed = new Allowances(Breaking: true);
        await migrator.UpAsync(allowed, cancellationToken, through: long.MinValue);
        foreach (var migration in (await migrator.StatusAsync()).Where(status => !status.IsApplied))
        {
            var before = await database.QueryAsync<string>(DescribeSchema);
            var applied = await migrator.UpAsync(allowed, cancellationToken, migration.Version);

            // A constraint may have skipped this one, or let an earlier one in that would blur the comparison.
            var isAlone = applied is [var only] && only.Version == migration.Version;
            if (migration.Reversible && isAlone)
            {
                var after = await database.QueryAsync<string>(DescribeSchema);
                await migrator.DownAsync(set, 1, allowDataLoss: true, cancellationToken);
                await CompareAsync(before, $"The rollback of {migration} does not restore the schema");
                await migrator.UpAsync(allowed, cancellationToken, migration.Version);
                await CompareAsync(after, $"{migration} gives another schema the second time");
            }
        }

        async Task CompareAsync(List<string> expected, string complaint)
        {
            var actual = await database.QueryAsync<string>(DescribeSchema);
            if (
                actual
                    .Except(expected)
                    .Select(line => $"  extra: {line}")
                    .Concat(expected.Except(actual).Select(line => $"  missing: {line}"))
                    .ToList()
                is [_, ..] differences
            )
            {
                throw new TandemException(
                    ErrorCodes.MigrationBroke,
                    string.Join(Environment.NewLine, [$"{complaint}:", .. differences])
                );
            }
        }
    }
}
