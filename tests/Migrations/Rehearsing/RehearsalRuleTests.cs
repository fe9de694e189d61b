using Dapper;
using FluentMigrator;
using Tandem.Migrations;
using static Tandem.Tests.ScriptedMigration;

namespace Tandem.Tests;

/// <summary>Each kind of change is rehearsed on the same small schema. A leading ! means TransactionBehavior.None.</summary>
public sealed class RehearsalRuleTests
{
    private const string Schema = """
        DROP SCHEMA IF EXISTS public, shop, store CASCADE;
        CREATE SCHEMA public;
        CREATE SCHEMA shop;
        CREATE TYPE mood AS ENUM ('sad', 'ok');
        CREATE DOMAIN code AS text;
        CREATE TABLE users (id bigint PRIMARY KEY, email text, code code);
        CREATE TABLE orders (
            id bigint PRIMARY KEY, user_id bigint, note varchar(20), total numeric(8, 2), count integer NOT NULL,
            label varchar(10) CHECK (label <> ''), paid boolean CHECK (paid IS NOT NULL), during tstzrange, sku text);
        CREATE INDEX by_note ON orders (note);
        CREATE UNIQUE INDEX by_sku ON orders (sku);
        ALTER TABLE orders ADD CONSTRAINT unproven CHECK (total > 0) NOT VALID;
        CREATE TABLE shop.keyless (id bigint);
        CREATE TABLE log (day integer, line text) PARTITION BY RANGE (day);
        CREATE TABLE log_1 PARTITION OF log FOR VALUES FROM (0) TO (10);
        CREATE TABLE log_2 PARTITION OF log FOR VALUES FROM (10) TO (20);
        CREATE TABLE log_3 (day integer, line text);
        CREATE VIEW emails AS SELECT email FROM users;
        CREATE MATERIALIZED VIEW ids AS SELECT id FROM users;
        CREATE UNIQUE INDEX ON ids (id)
        """;

    private static readonly (string Rules, string Sql)[] UnsafeScripts =
    [
        ("DropTable", "DROP TABLE orders"),
        ("DropTable", "DROP TABLE IF EXISTS orders; CREATE TABLE orders ()"),
        ("DropTable", "DROP SCHEMA shop CASCADE"),
        ("DropTable", "DROP VIEW emails"),
        ("DropColumn", "ALTER TABLE orders DROP note"),
        ("DropColumn", "ALTER TABLE log DROP line"),
        ("DropColumn", "DROP DOMAIN code CASCADE"),
        ("DropColumn", "DO $$ BEGIN EXECUTE 'ALTER TABLE ' || 'orders DROP note'; END $$"),
        ("RenameTable", "ALTER TABLE orders RENAME TO purchases"),
        ("RenameTable", "ALTER TABLE orders SET SCHEMA shop"),
        ("RenameColumn", "ALTER TABLE orders RENAME note TO remark"),
        ("RenameSchema", "ALTER SCHEMA shop RENAME TO store"),
        ("RenameEnumValue", "ALTER TYPE mood RENAME VALUE 'ok' TO 'fine'"),
        ("ChangeType", "ALTER TABLE orders ALTER count TYPE bigint"),
        ("ChangeType", "ALTER TABLE orders ALTER note TYPE varchar(5)"),
        ("ChangeType", "ALTER TABLE orders ALTER total TYPE numeric(10, 4)"),
        ("ChangeType", "ALTER TABLE orders ALTER label TYPE varchar(99)"),
        ("ChangeType", "ALTER TABLE orders ALTER count TYPE integer USING count * 2"),
        ("RequiredColumn", "ALTER TABLE orders ADD size integer NOT NULL"),
        ("VolatileDefault", "ALTER TABLE orders ADD token uuid DEFAULT gen_random_uuid()"),
        ("VolatileDefault", "ALTER TABLE orders ADD number bigserial"),
        ("VolatileDefault", "ALTER TABLE orders ADD number bigint GENERATED ALWAYS AS IDENTITY"),
        ("VolatileDefault", "ALTER TABLE orders ADD twice integer GENERATED ALWAYS AS (count * 2) STORED"),
        ("JsonColumn", "ALTER TABLE orders ADD extras json"),
        ("SetNotNull", "ALTER TABLE orders ALTER note SET NOT NULL"),
        ("DropNotNull", "ALTER TABLE orders ALTER count DROP NOT NULL"),
        ("BlockingIndex", "CREATE INDEX ON orders (user_id)"),
        ("BlockingIndex", "CREATE INDEX ON log (line)"),
        ("BlockingIndex", "REINDEX TABLE orders"),
        ("BlockingIndex", "!REINDEX SCHEMA public"),
        ("UniqueConstraint", "ALTER TABLE users ADD UNIQUE (email)"),
        ("SetNotNull UniqueConstraint", "ALTER TABLE shop.keyless ADD PRIMARY KEY (id)"),
        ("ExclusionConstraint", "ALTER TABLE orders ADD EXCLUDE USING gist (during WITH &&)"),
        ("ValidatedForeignKey", "ALTER TABLE orders ADD FOREIGN KEY (user_id) REFERENCES users"),
        ("ValidatedForeignKey", "ALTER TABLE orders ADD buyer bigint REFERENCES users"),
        (
            "ValidatedForeignKey",
            "ALTER TABLE orders ADD CONSTRAINT f FOREIGN KEY (user_id) REFERENCES users NOT VALID; ALTER TABLE orders VALIDATE CONSTRAINT f"
        ),
        ("ValidatedCheck", "ALTER TABLE orders ADD CHECK (count > 0)"),
        ("DomainConstraint", "ALTER DOMAIN code ADD CHECK (VALUE <> '')"),
        ("DomainConstraint", "CREATE DOMAIN positive AS integer CHECK (VALUE > 0)"),
        ("TableRewrite", "!VACUUM FULL orders"),
        ("TableRewrite", "CLUSTER orders USING orders_pkey"),
        ("TableRewrite", "ALTER TABLE orders SET UNLOGGED"),
        ("TableRewrite", "REFRESH MATERIALIZED VIEW ids"),
        ("Truncate", "TRUNCATE users CASCADE"),
        ("UnbatchedWrite", "UPDATE orders SET note = 'x' WHERE note IS NULL"),
        ("UnbatchedWrite", "DELETE FROM public.orders"),
        ("UnbatchedWrite", "ALTER TABLE orders ADD size integer; UPDATE orders SET size = 1 WHERE count > 5"),
        ("BlockingLock", "DROP INDEX by_note"),
        ("BlockingLock", "LOCK TABLE orders"),
        ("BlockingLock", "ALTER TABLE log DETACH PARTITION log_1"),
        ("BlockingLock", "ALTER TABLE log ATTACH PARTITION log_3 FOR VALUES FROM (20) TO (30)"),
        ("ConcurrentInTransaction", "CREATE INDEX CONCURRENTLY ON orders (user_id)"),
        ("ConcurrentInTransaction", "VACUUM orders"),
        ("OwnTransaction", "BEGIN; CREATE TABLE a (); COMMIT;"),
        ("LongName", "CREATE TABLE a_name_that_goes_on_and_on_for_more_than_sixty_three_bytes_in_all ()"),
        ("ServerWide", "!DROP DATABASE postgres"),
        ("ServerWide", "!ALTER SYSTEM SET work_mem = '1GB'"),
        ("ServerWide", "/* first */ create role intruder"),
        ("ServerWide", "SELECT pg_terminate_backend(0)"),
        ("ServerWide", "DO $$ BEGIN EXECUTE 'CREATE ' || 'ROLE intruder'; END $$"),
        ("CannotRun", "ALTER TABEL orders ADD a integer"),
        ("CannotRun", "ALTER TABLE missing ADD a integer; ALTER TABLE missing ADD b integer"),
        ("CannotRun", "UPDATE orders SET count = 1, count = 2 WHERE id = 1"),
        ("CannotRun", "!BEGIN; CREATE TABLE a ()"),
        ("unchecked", "CREATE TABLE a (user_id bigint REFERENCES users); INSERT INTO a VALUES (1)"),
    ];

    private static readonly string[] SafeScripts =
    [
        "ALTER TABLE orders ALTER note TYPE varchar(200)",
        "ALTER TABLE orders ALTER note TYPE text",
        "ALTER TABLE shop.keyless ADD price numeric(8, 2); ALTER TABLE shop.keyless ALTER price TYPE numeric(12, 2)",
        "ALTER TABLE orders ALTER total TYPE numeric(12, 2)",
        "ALTER TABLE orders ADD size integer, ADD extras jsonb",
        "ALTER TABLE orders ADD size integer NOT NULL DEFAULT 0, ADD seen timestamptz DEFAULT now()",
        "ALTER TABLE orders ADD token uuid; ALTER TABLE orders ALTER token SET DEFAULT gen_random_uuid()",
        "ALTER TABLE orders ADD draft text; ALTER TABLE orders RENAME draft TO final",
        "ALTER TABLE orders ADD CHECK (count > 0) NOT VALID",
        "ALTER TABLE orders ADD FOREIGN KEY (user_id) REFERENCES users NOT VALID",
        "ALTER TABLE orders VALIDATE CONSTRAINT unproven",
        "!ALTER TABLE orders ADD CONSTRAINT c CHECK (count > 0) NOT VALID; ALTER TABLE orders VALIDATE CONSTRAINT c",
        "ALTER TABLE orders ALTER paid SET NOT NULL",
        "ALTER TABLE orders ADD CONSTRAINT one_sku UNIQUE USING INDEX by_sku",
        "ALTER TABLE orders DROP CONSTRAINT unproven; ALTER INDEX by_note RENAME TO notes",
        "!CREATE INDEX CONCURRENTLY ON orders (user_id); CREATE UNIQUE INDEX CONCURRENTLY ON users (email)",
        "!DROP INDEX CONCURRENTLY by_note; REINDEX TABLE CONCURRENTLY users; VACUUM ANALYZE orders",
        "!ALTER TABLE log DETACH PARTITION log_1 CONCURRENTLY",
        "CREATE INDEX ON ONLY log (line); CREATE TABLE log_4 PARTITION OF log FOR VALUES FROM (30) TO (40)",
        "REFRESH MATERIALIZED VIEW CONCURRENTLY ids",
        "DROP VIEW emails; CREATE VIEW emails AS SELECT email, id FROM users",
        "ALTER TABLE orders RENAME TO purchases; CREATE VIEW orders AS TABLE purchases",
        "!ALTER TYPE mood ADD VALUE 'glad'; CREATE TABLE a (m mood DEFAULT 'glad')",
        "INSERT INTO users VALUES (1, 'DROP TABLE users; ALTER SYSTEM'); UPDATE users SET email = 'a' WHERE id = 1",
        "UPDATE orders SET note = 'x' WHERE label = 'one'",
        "CREATE TABLE a (id integer, u bigint, j json); CREATE INDEX ON a (u); ALTER TABLE a ADD FOREIGN KEY (u) REFERENCES users, "
            + "ADD n serial, ALTER id TYPE bigint, ADD UNIQUE (id); UPDATE a SET id = 1; TRUNCATE a; DROP TABLE a",
        "CREATE FUNCTION f() RETURNS void LANGUAGE sql BEGIN ATOMIC DELETE FROM orders; SELECT CASE WHEN true THEN 1 END; END; SELECT 1",
        "COMMENT ON TABLE orders IS 'x'; GRANT SELECT ON orders TO PUBLIC; ALTER TABLE orders OWNER TO tandem",
        "SAVEPOINT s; CREATE TABLE a (); ROLLBACK TO s; CREATE TABLE a ()",
        "CREATE EXTENSION pg_trgm; CREATE EXTENSION pg_buffercache",
    ];

    private static readonly (string Rules, Action<Migration> Up)[] FluentAndCallbacks =
    [
        ("", m => m.Alter.Column("total").OnTable("orders").AsDecimal(12, 2).Nullable()),
        ("SetNotNull", m => m.Alter.Column("note").OnTable("orders").AsString(30).NotNullable()),
        ("UnbatchedWrite", m => m.Update.Table("orders").Set(new { note = "x" }).AllRows()),
        ("", m => m.Delete.FromTable("orders").Row(new { id = 1 })),
        ("", m => m.Create.Table("toys").WithId().WithColumn("user_id").AsInt64().Indexed().ForeignKey("users", "id")),
        ("ConcurrentInTransaction", m => m.Execute.Backfill("orders", "note = ''", "note IS NULL")),
        ("DropColumn", m =>
            m.Execute.WithConnection((connection, _) => connection.Execute("ALTER TABLE orders DROP note"))
        ),
        ("UnbatchedWrite", m =>
            m.Execute.WithConnection((connection, _) => connection.Execute("UPDATE orders SET count = 0"))
        ),
        ("ServerWide", m =>
            m.Execute.WithConnection((connection, _) => connection.Execute("ALTER ROLE tandem PASSWORD 'x'"))
        ),
        ("OwnTransaction", m => m.Execute.WithConnection((_, transaction) => transaction.Commit())),
        ("CannotRun", m => m.Execute.WithConnection((_, _) => throw new InvalidOperationException("No."))),
        ("unchecked", m => m.Execute.WithConnection((connection, _) => connection.QuerySingle("SELECT id FROM users"))),
        ("", m =>
            m.Execute.WithConnection((connection, _) => connection.Execute("ALTER TABLE orders ADD size integer"))
        ),
    ];

    [Fact]
    public Task Each_unsafe_script_is_flagged() =>
        AssertRulesAsync(UnsafeScripts.Select(one => Case.Of(one.Rules, one.Sql)));

    [Fact]
    public Task No_safe_script_is_flagged() => AssertRulesAsync(SafeScripts.Select(sql => Case.Of("", sql)));

    [Fact]
    public Task Fluent_calls_and_callbacks_are_judged_alike() =>
        AssertRulesAsync(
            FluentAndCallbacks.Select((one, index) => new Case($"case {index}", one.Rules, one.Up, InTransaction: true))
        );

    private static async Task AssertRulesAsync(IEnumerable<Case> cases)
    {
        using var server = new Database(() => TestCluster.ServerConnectionString);
        await using var scratch = await ScratchDatabase.CreateAsync(server, real: null);
        await using var connection = await scratch.OpenAsync();
        await scratch.RunAsAdminAsync($"ALTER SCHEMA public OWNER TO {connection.UserName}");

        List<string> wrong = [];
        foreach (var one in cases)
        {
            await connection.ExecuteAsync(Schema);
            await using var services = Services(one.Up);
            using var set = new MigrationSet(MigrationSet.AppScope, [Choose(one.InTransaction)], new(), services);
            var stage = new Stage(scratch, connection, CancellationToken.None)
            {
                IsOnRealServer = true,
                LargeTables = new HashSet<string>(),
            };
            var rehearsal = new MigrationRehearsal(stage, set.Migrations[0], await Catalog.ReadAsync(connection));
            await rehearsal.RunAsync(set);

            var rules = rehearsal
                .Found.Select(hazard => $"{hazard.Rule}")
                .Distinct()
                .Concat(rehearsal.Unchecked.Select(_ => "unchecked"));
            if (string.Join(' ', rules) != one.Rules)
            {
                var found = rehearsal
                    .Found.Select(hazard => $"[{hazard.Rule}] {hazard.Description}")
                    .Concat(rehearsal.Unchecked);
                wrong.Add($"{one.Name}: expected '{one.Rules}', found {string.Join(' ', found)}");
            }
        }

        Assert.True(wrong.Count == 0, string.Join('\n', wrong));
        Assert.Equal(
            0,
            await server.FirstOrDefaultAsync<long>("SELECT count(*) FROM pg_roles WHERE rolname = 'intruder'")
        );
    }

    private sealed record Case(string Name, string Rules, Action<Migration> Up, bool InTransaction)
    {
        public static Case Of(string rules, string sql) =>
            new(sql, rules, Sql(sql.TrimStart('!')), InTransaction: sql[0] != '!');
    }
}
