namespace Tandem.Migrations;

/// <summary>The app's schema at one moment, as a line of text for each object in it.</summary>
internal sealed record SchemaSnapshot(List<string> Lines)
{
    // The relkind of an index is i or I, and that of a sequence S. The contype of NOT NULL is n.
    private const string DescribeSchema = """
        WITH space AS (
            SELECT oid, nspname FROM pg_namespace
            WHERE nspname !~ '^pg_' AND nspname NOT IN ('information_schema', 'tandem', 'hangfire')
        ),
        relation AS (
            SELECT pg_class.oid, relkind FROM pg_class JOIN space ON space.oid = relnamespace
        )
        SELECT 'schema ' || nspname FROM space
        UNION ALL
        SELECT format('relation %s (%s) %s', oid::regclass, relkind, pg_get_viewdef(oid))
        FROM relation
        WHERE relkind NOT IN ('i', 'I')
        UNION ALL
        SELECT concat_ws(' ', 'column', attrelid::regclass || '.' || attname, format_type(atttypid, atttypmod),
                         CASE WHEN attnotnull THEN 'NOT NULL' END,
                         'DEFAULT ' || pg_get_expr(adbin, adrelid),
                         'IDENTITY ' || nullif(attidentity, '')::text)
        FROM pg_attribute
        JOIN relation ON relation.oid = attrelid AND relkind NOT IN ('i', 'I', 'S')
        LEFT JOIN pg_attrdef ON (adrelid, adnum) = (attrelid, attnum)
        WHERE attnum > 0 AND NOT attisdropped
        UNION ALL
        SELECT pg_get_indexdef(oid) FROM relation WHERE relkind IN ('i', 'I')
        UNION ALL
        SELECT format('constraint %s on %s %s', conname, conrelid::regclass, pg_get_constraintdef(pg_constraint.oid))
        FROM pg_constraint JOIN space ON space.oid = connamespace
        WHERE contype <> 'n'
        UNION ALL
        SELECT pg_get_triggerdef(pg_trigger.oid)
        FROM pg_trigger JOIN relation ON relation.oid = tgrelid
        WHERE NOT tgisinternal
        UNION ALL
        SELECT format('function %s %s', pg_proc.oid::regprocedure, md5(prosrc))
        FROM pg_proc JOIN space ON space.oid = pronamespace
        UNION ALL
        SELECT format('label %s of %s', enumlabel, enumtypid::regtype) FROM pg_enum
        """;

    public static async Task<SchemaSnapshot> TakeAsync(Database database) =>
        new(await database.QueryAsync<string>(DescribeSchema));

    public List<string> DifferencesFrom(SchemaSnapshot expected)
    {
        var extra = Lines.Except(expected.Lines).Select(line => $"  extra: {line}");
        var missing = expected.Lines.Except(Lines).Select(line => $"  missing: {line}");
        return [.. extra, .. missing];
    }
}
