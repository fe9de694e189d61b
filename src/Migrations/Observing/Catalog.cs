using Dapper;
using Npgsql;

namespace Tandem.Migrations;

/// <summary>
/// What PostgreSQL says about the schema at one moment, and about this session's locks and work. The difference between
/// two of these is what a statement did, however it was written.
/// </summary>
internal sealed class Catalog
{
    // Six results: relations, columns, constraints, locks, schemas and enum values.
    private const string Describe = """
        SELECT class.oid::bigint AS id, relnamespace::bigint AS schemaId, nspname::text AS schema, relname::text AS name,
            relkind AS kind, relfilenode::bigint AS fileNode,
            coalesce(CASE WHEN relispartition THEN pg_partition_root(class.oid)::oid END, class.oid)::bigint AS rootId,
            coalesce(indrelid, owner.refobjid, 0)::bigint AS tableId, coalesce(owner.refobjsubid, 0) AS columnNumber,
            enforced.contype::text AS constraintKind,
            pg_stat_get_numscans(class.oid) + pg_stat_get_xact_numscans(class.oid) AS scans,
            pg_stat_get_xact_tuples_deleted(class.oid) AS deletedRows,
            pg_stat_get_xact_tuples_updated(class.oid) AS updatedRows
        FROM pg_class AS class
        JOIN pg_namespace ON pg_namespace.oid = relnamespace
        LEFT JOIN pg_index ON indexrelid = class.oid
        LEFT JOIN pg_constraint AS enforced ON conindid = class.oid AND contype IN ('p', 'u', 'x')
        LEFT JOIN pg_depend AS owner
            ON relkind = 'S' AND classid = 'pg_class'::regclass AND objid = class.oid AND refobjsubid > 0
        WHERE nspname !~ '^pg_' AND nspname <> 'information_schema'
          AND (@isAll OR coalesce(indrelid, class.oid) = ANY(@ids::oid[]));

        SELECT attrelid::bigint AS tableId, attnum::integer AS number, attname::text AS name,
            format_type(atttypid, atttypmod) AS type, attcollation::bigint AS collationId, attnotnull AS isRequired,
            atthasdef OR attidentity <> '' AS hasDefault, attgenerated <> '' AS isGenerated,
            atttypid = ANY('{int2, int4, int8, numeric}'::regtype[]::oid[]) AS isExactNumber
        FROM pg_attribute
        JOIN pg_class ON pg_class.oid = attrelid
        JOIN pg_namespace ON pg_namespace.oid = relnamespace
        WHERE attnum > 0 AND NOT attisdropped AND relkind NOT IN ('i', 'I', 'S')
          AND nspname !~ '^pg_' AND nspname <> 'information_schema' AND (@isAll OR attrelid = ANY(@ids::oid[]))
        ORDER BY attrelid, attnum;

        SELECT oid::bigint AS id, conrelid::bigint AS tableId, conname::text AS name, convalidated AS isValidated,
            nullif(confrelid, 0)::regclass::text AS referencedTable
        FROM pg_constraint
        WHERE contype IN ('f', 'c') AND conparentid = 0 AND (@isAll OR conrelid = ANY(@ids::oid[]));

        SELECT relation::bigint, replace(mode, 'Lock', '')
        FROM pg_locks
        WHERE pid = pg_backend_pid() AND locktype = 'relation' AND mode <> 'SIReadLock';

        SELECT oid::bigint, nspname::text FROM pg_namespace;

        SELECT oid::bigint, enumlabel::text FROM pg_enum
        """;

    private Catalog() { }

    public required Dictionary<long, Relation> Relations { get; init; }

    /// <summary>By the id of their table, as are the indexes and the constraints.</summary>
    public required ILookup<long, Column> Columns { get; init; }

    public required ILookup<long, Relation> Indexes { get; init; }

    public required ILookup<long, Constraint> Constraints { get; init; }

    /// <summary>This session's locks by relation, even by one that it has dropped.</summary>
    public required ILookup<long, LockMode> Locks { get; init; }

    public required Dictionary<long, string> Schemas { get; init; }

    public required Dictionary<long, string> EnumValues { get; init; }

    /// <param name="connection">The session.</param>
    /// <param name="relationIds">Only these relations and their indexes. Null reads all.</param>
    public static async Task<Catalog> ReadAsync(NpgsqlConnection connection, long[]? relationIds = null)
    {
        await using var results = await connection.QueryMultipleAsync(
            Describe,
            new { isAll = relationIds is null, ids = relationIds ?? [] }
        );
        var relations = (await results.ReadAsync<Relation>()).ToDictionary(relation => relation.Id);
        return new Catalog
        {
            Relations = relations,
            Indexes = relations.Values.Where(relation => relation.IsIndex).ToLookup(index => index.TableId),
            Columns = (await results.ReadAsync<Column>()).ToLookup(column => column.TableId),
            Constraints = (await results.ReadAsync<Constraint>()).ToLookup(constraint => constraint.TableId),
            Locks = (await results.ReadAsync<(long Id, string Mode)>()).ToLookup(
                held => held.Id,
                held => Enum.Parse<LockMode>(held.Mode)
            ),
            Schemas = (await results.ReadAsync<(long, string)>()).ToDictionary(),
            EnumValues = (await results.ReadAsync<(long, string)>()).ToDictionary(),
        };
    }

    public LockMode StrongestLockOn(long relationId) => Locks[relationId].DefaultIfEmpty().Max();

    /// <summary>The same column as it is in this catalog, or null if it has none such.</summary>
    public Column? Find(Column column) => FindColumn(column.TableId, column.Number);

    public Column? FindColumn(long tableId, int number) =>
        Columns[tableId].FirstOrDefault(column => column.Number == number);
}
