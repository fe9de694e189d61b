using FluentMigrator;
using static Tandem.Tests.ScriptedMigration;

namespace Tandem.Tests;

/// <summary>Each rollback meets the same rows. A leading ! means TransactionBehavior.None.</summary>
public sealed class DataLossTests
{
    private const string Data = """
        DROP SCHEMA IF EXISTS shop CASCADE;
        CREATE SCHEMA shop;
        CREATE TABLE shop.orders (id integer PRIMARY KEY, cents integer, price numeric(6, 2), flag boolean, note varchar(50), spare text);
        INSERT INTO shop.orders VALUES (1, 1999, 2, true, 'a'), (2, 0, 3, false, 'b');
        CREATE INDEX by_note ON shop.orders (note);
        CREATE TABLE shop.lines AS SELECT 1 AS order_id FROM generate_series(1, 5000);
        ALTER TABLE shop.lines ADD FOREIGN KEY (order_id) REFERENCES shop.orders ON DELETE CASCADE;
        CREATE TABLE shop.emptied (id serial);
        INSERT INTO shop.emptied DEFAULT VALUES;
        DELETE FROM shop.emptied;
        CREATE SEQUENCE shop.unused;
        CREATE SEQUENCE shop.invoices;
        SELECT setval('shop.invoices', 48211);
        CREATE FUNCTION shop.rewind() RETURNS bigint LANGUAGE sql AS $$ SELECT setval('shop.invoices', 1) $$;
        CREATE FUNCTION shop.purge() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN DELETE FROM shop.lines; RETURN NULL; END $$;
        CREATE CONSTRAINT TRIGGER purge AFTER INSERT ON shop.emptied INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION shop.purge();
        CREATE MATERIALIZED VIEW shop.totals AS SELECT sum(cents) FROM shop.orders
        """;

    private const string Contents = """
        SELECT concat((SELECT string_agg(orders::text, '' ORDER BY id) FROM shop.orders), (SELECT count(*) FROM shop.lines),
            (SELECT last_value FROM shop.invoices), (SELECT count(*) FROM pg_class WHERE relnamespace = 'shop'::regnamespace))
        """;

    private const string DropView = "DROP MATERIALIZED VIEW shop.totals; ";

    private static readonly (string Refusal, string Sql)[] Losing =
    [
        (
            "\"cents\" .* changes 1 value",
            DropView + "ALTER TABLE shop.orders ALTER cents TYPE bigint USING cents / 100"
        ),
        ("overwrite 2 rows", "ALTER TABLE shop.orders ALTER flag TYPE boolean USING NOT flag"),
        ("sequence .* stands at 48211", "DROP SEQUENCE shop.invoices"),
        ("set back .* 48211", "ALTER SEQUENCE shop.invoices RESTART"),
        ("delete 5001 rows .*5000 of \"shop\".\"lines\"", "DELETE FROM shop.orders WHERE id = 1"),
        ("overwrite 2 rows", "DO $$ BEGIN UPDATE shop.orders SET note = NULL; END $$"),
        ("delete 5000 rows", "TRUNCATE shop.orders CASCADE"),
        ("delete 5000 rows", "INSERT INTO shop.emptied VALUES (5)"),
        ("\"lines\" with 5000 rows", "DROP SCHEMA shop CASCADE"),
        ("\"note\" .* 2 values", "ALTER TABLE shop.orders RENAME TO old; ALTER TABLE shop.old DROP note"),
        ("\"note\" .* 2 values", "!DROP INDEX CONCURRENTLY shop.by_note; ALTER TABLE shop.orders DROP note"),
        ("setval.*cannot be checked", "SELECT setval('shop.invoices', 1)"),
        ("rewind.*cannot be checked", "SELECT shop.rewind()"),
        ("commits by itself", "DELETE FROM shop.lines; COMMIT"),
        ("cannot run in a transaction", "!DO $$ BEGIN DELETE FROM shop.lines; COMMIT; END $$"),
    ];

    private static readonly string[] Harmless =
    [
        "DROP INDEX shop.by_note",
        "!drop index concurrently shop.by_note; CREATE INDEX CONCURRENTLY ON shop.orders (cents); VACUUM shop.orders",
        "!BEGIN; DROP TABLE shop.emptied; COMMIT;",
        "DROP TABLE shop.emptied; DROP SEQUENCE shop.unused; DROP FUNCTION shop.rewind(); " + DropView,
        "ALTER TABLE shop.orders DROP spare",
        "ALTER TABLE shop.orders ALTER note TYPE varchar(5), ALTER price TYPE integer",
        "ALTER SEQUENCE shop.invoices RESTART WITH 50000",
        "DELETE FROM shop.orders WHERE id = 9; INSERT INTO shop.orders (id) VALUES (3)",
    ];

    [Fact]
    public async Task What_loses_or_changes_data_is_refused_with_true_counts_and_changes_nothing()
    {
        (string Refusal, Action<Migration> Down, bool InTransaction)[] cases =
        [
            .. Losing.Select(one => (one.Refusal, Sql(one.Sql.TrimStart('!')), one.Sql[0] != '!')),
            (
                "overwrite 2 rows",
                m =>
                    m.Alter.Column("price")
                        .OnTable("orders")
                        .InSchema("shop")
                        .AsCustom("numeric(6, 2) USING price / 100"),
                true
            ),
            ("48211", m => m.Delete.Sequence("invoices").InSchema("shop"), true),
            ("a callback", m => m.Execute.WithConnection((_, _) => { }), true),
        ];
        await using var db = await MigrationFixture.StartAsync();
        await db.Database.Sql.ExecuteAsync(Data);
        var contents = await db.Database.ScalarAsync<string>(Contents);
        db.Services = Services();
        await db.UpAsync([typeof(InTransaction)]);

        foreach (var (expected, down, inTransaction) in cases)
        {
            db.Services = Services(down: down);
            var refusal = await Assert.ThrowsAsync<TandemException>(() => db.DownAsync([Choose(inTransaction)]));
            Assert.Matches($"{expected}.*--allow-data-loss", refusal.Message);
            Assert.Equal(contents, await db.Database.ScalarAsync<string>(Contents));
            Assert.Equal("35:Applied", await db.StatusAsync(Choose(inTransaction)));
        }
    }

    [Fact]
    public async Task Raw_SQL_that_loses_nothing_needs_no_flag()
    {
        await using var db = await MigrationFixture.StartAsync();
        foreach (var sql in Harmless)
        {
            await db.Database.Sql.ExecuteAsync(Data);
            Type[] migration = [Choose(inTransaction: sql[0] != '!')];
            db.Services = Services(down: Sql(sql.TrimStart('!')));
            await db.UpAsync(migration);
            var contents = await db.Database.ScalarAsync<string>("SELECT count(*)::text FROM shop.lines");

            await db.DownAsync(migration);

            Assert.Equal("35:Pending", await db.StatusAsync(migration));
            Assert.Equal(contents, await db.Database.ScalarAsync<string>("SELECT count(*)::text FROM shop.lines"));
        }
    }
}
