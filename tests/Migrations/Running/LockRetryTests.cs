using System.Data;
using CsCheck;
using Dapper;
using FluentMigrator;
using Tandem.Migrations;

namespace Tandem.Tests;

/// <summary>Each migration here multiplies a price of 5 by 100, and then alters a table that a reader holds.</summary>
public sealed class LockRetryTests
{
    private const string Multiply = "UPDATE prices SET cents = cents * 100";
    private const string AddNote = "ALTER TABLE held ADD note text";
    private const string ReadHeld = "LOCK held IN ACCESS SHARE MODE";

    [Theory]
    [InlineData(typeof(PlainScript))]
    [InlineData(typeof(TwoSteps))]
    [InlineData(typeof(CommittingScript))]
    [InlineData(typeof(TwoTransactions))]
    [InlineData(typeof(PlainBlock))]
    [InlineData(typeof(IndexBetween))]
    [InlineData(typeof(CallbackInTransaction))]
    [InlineData(typeof(WrappedScriptInTransaction))]
    public async Task What_has_not_committed_is_tried_again_and_resumed_by_the_next_run(Type migration)
    {
        await using var db = await StartAsync();
        await using var reader = await db.HoldAsync(ReadHeld);
        db.Settings = db.Settings with { LockPatience = TimeSpan.Zero };
        var stop = await Assert.ThrowsAsync<TandemException>(() => db.UpAsync([migration]));
        Assert.Matches("given up .* (kept|finished)", stop.Message);

        db.Settings = db.Settings with { LockPatience = TestTimeout };
        var running = db.UpAsync([migration]);
        await Eventually(() => db.Lines.Any(line => line.Contains("tried again", StringComparison.Ordinal)));
        await reader.CommitAsync();

        await running;
        await AssertDoneOnceAsync(db, migration);
    }

    [Theory]
    [InlineData(typeof(Callback))]
    [InlineData(typeof(CommittingBlock))]
    [InlineData(typeof(CommittingProcedure))]
    [InlineData(typeof(TransactionAcrossSteps))]
    [InlineData(typeof(CommittingScriptInTransaction))]
    [InlineData(typeof(CommittingCallbackInTransaction))]
    public async Task What_may_have_committed_waits_for_its_lock(Type migration)
    {
        await using var db = await StartAsync();
        await using var reader = await db.HoldAsync(ReadHeld);
        var running = Task.Run(() => db.UpAsync([migration]));

        // Far longer than the lock timeout.
        const string Waiting = "pg_locks WHERE relation = 'held'::regclass AND waitstart < now() - interval '600 ms'";
        await Eventually(() => db.Database.CountAsync(Waiting), waiting => waiting > 0);
        await reader.CommitAsync();

        await running;
        await AssertDoneOnceAsync(db, migration);
    }

    [Theory]
    [InlineData(typeof(Callback))]
    [InlineData(typeof(CommittingBlock))]
    [InlineData(typeof(CommittingScriptInTransaction))]
    [InlineData(typeof(CommittingCallbackInTransaction))]
    [InlineData(typeof(RollingBackScriptInTransaction))]
    public async Task A_step_that_stopped_halfway_is_not_run_again_unasked(Type migration)
    {
        await using var db = await StartAsync();
        await using var reader = await db.HoldAsync(ReadHeld);
        db.Settings = db.Settings with { LockPatience = TimeSpan.Zero };
        var stop = await Assert.ThrowsAsync<TandemException>(() => db.UpAsync([migration]));
        Assert.Matches("may have been kept.*--unfinished skip", stop.Message);
        await reader.CommitAsync();

        Assert.Contains(
            "is unfinished",
            (await Assert.ThrowsAsync<TandemException>(() => db.UpAsync([migration]))).Message
        );
        Assert.True((await db.RunAsync([migration], migrator => migrator.StatusAsync()))[^1].Unfinished);
        var script = await db.RunAsync([migration], migrator => migrator.ScriptAsync());
        Assert.DoesNotContain(Multiply, Assert.Single(script).Sql);

        await db.Database.Sql.ExecuteAsync(AddNote);
        await db.UpAsync([migration], new Allowances { Unfinished = UnfinishedChoice.Skip });
        await AssertDoneOnceAsync(db, migration);
    }

    [Fact]
    public async Task A_node_does_not_start_on_a_step_in_doubt_until_that_is_repeated_on_request()
    {
        await using var db = await StartAsync();
        await db.Database.Sql.ExecuteAsync(AddNote);
        var options = new NodeOptions { Database = db.Database, Tandem = tandem => tandem.AddType(typeof(Callback)) };
        await Assert.ThrowsAsync<TandemException>(() => Node.StartAsync(options));
        Assert.Contains(
            "is unfinished",
            (await Assert.ThrowsAsync<TandemException>(() => Node.StartAsync(options))).Message
        );
        Assert.Equal(500, await CentsAsync(db));

        await db.Database.Sql.ExecuteAsync("UPDATE prices SET cents = 5; ALTER TABLE held DROP note");
        await db.UpAsync([typeof(Callback)], new Allowances { Unfinished = UnfinishedChoice.Repeat });
        await AssertDoneOnceAsync(db, typeof(Callback));
    }

    [Fact]
    public async Task A_committed_step_that_was_edited_is_refused_and_a_restart_runs_every_step()
    {
        await using var db = await StartAsync();
        await db.Database.Sql.ExecuteAsync(AddNote);
        await Assert.ThrowsAsync<TandemException>(() => db.UpAsync([typeof(TwoSteps)]));
        await db.Database.Sql.ExecuteAsync("ALTER TABLE held DROP note");

        var refusal = await Assert.ThrowsAsync<TandemException>(() => db.UpAsync([typeof(PlainBlock)]));
        Assert.Contains("is different or gone", refusal.Message);

        await db.Database.Sql.ExecuteAsync("UPDATE prices SET cents = 5");
        await db.UpAsync([typeof(TwoSteps)], new Allowances { Unfinished = UnfinishedChoice.Restart });
        await AssertDoneOnceAsync(db, typeof(TwoSteps));
    }

    [Fact]
    public async Task A_resumed_migration_has_the_settings_of_its_finished_steps()
    {
        await using var db = await StartAsync();
        await db.Database.Sql.ExecuteAsync("CREATE SCHEMA other");
        await Assert.ThrowsAsync<TandemException>(() => db.UpAsync([typeof(InOtherSchema)]));
        await db.Database.Sql.ExecuteAsync("CREATE TABLE other.held ()");

        await db.UpAsync([typeof(InOtherSchema)]);
        Assert.Equal(500, await CentsAsync(db));
        Assert.Equal(
            1,
            await db.Database.CountAsync("pg_attribute WHERE attrelid = 'other.held'::regclass AND attname = 'note'")
        );
    }

    [Theory]
    [InlineData(typeof(CallbackDown))]
    [InlineData(typeof(CommittingDownInTransaction))]
    public async Task A_rollback_repeats_nothing_either(Type migration)
    {
        await using var db = await StartAsync();
        await db.UpAsync([migration]);
        await using var reader = await db.HoldAsync(ReadHeld);
        db.Settings = db.Settings with { LockPatience = TimeSpan.FromMilliseconds(500) };
        await Assert.ThrowsAsync<TandemException>(() => db.DownAsync([migration], allowDataLoss: true));
        await reader.CommitAsync();

        var refusal = await Assert.ThrowsAsync<TandemException>(() => db.DownAsync([migration], allowDataLoss: true));
        Assert.Contains("migrate down", refusal.Message);
        await db.RunAsync([migration], migrator =>
            migrator.DownAsync(migrator.AppSet!, 1, true, default, UnfinishedChoice.Skip)
        );
        Assert.Equal(500, await CentsAsync(db));
        Assert.Equal("1:Pending", await db.StatusAsync(migration));
    }

    [Theory]
    [InlineData("a; b", "a| b")]
    [InlineData("a; COMMIT; b; c", "a| b| c")]
    [InlineData("begin; a; b; end; -- done", " a; b")]
    [InlineData("LOCK t; a; VACUUM t; b", "LOCK t; a| VACUUM t| b")]
    [InlineData("BEGIN; SAVEPOINT s; ROLLBACK TO s; COMMIT", " SAVEPOINT s; ROLLBACK TO s")]
    [InlineData("a; COMMIT; BEGIN; b", "a| COMMIT| BEGIN| b")]
    [InlineData("a; ROLLBACK; b", "a| ROLLBACK| b")]
    [InlineData("f BEGIN ATOMIC a; CASE b END; END; c", "f BEGIN ATOMIC a; CASE b END; END| c")]
    public void A_script_is_cut_where_it_commits(string script, string parts) =>
        Assert.Equal(parts, string.Join('|', SqlScript.SplitAtCommits(script)));

    [Fact]
    public void No_semicolon_in_a_string_a_name_or_a_comment_ends_a_statement()
    {
        var piece = Gen.OneOfConst(
            "'; COMMIT;'",
            "'it''s;'",
            @"E'\';'",
            @"'\'",
            "\"a;'\"",
            "$$; COMMIT; '$$",
            "$f$ $$; $f$",
            "a$b$",
            "$1",
            "-- it's; \n",
            "/* ; /* ' */ ; */",
            "(a; b)",
            "é"
        );
        var statement = piece.Array[0, 5].Select(pieces => $"SELECT {string.Join(' ', pieces)}");
        statement
            .Array[1, 4]
            .ForAll(statements => Assert.Equal(statements, SqlScript.Statements(string.Join(';', statements))));
    }

    private static async Task<MigrationFixture> StartAsync()
    {
        var db = await MigrationFixture.StartAsync();
        await db.Database.Sql.ExecuteAsync("CREATE TABLE prices AS SELECT 5::bigint AS cents; CREATE TABLE held ()");
        return db;
    }

    private static Task<long> CentsAsync(MigrationFixture db) =>
        db.Database.ScalarAsync<long>("SELECT cents FROM prices");

    private static async Task AssertDoneOnceAsync(MigrationFixture db, Type migration)
    {
        Assert.Equal(500, await CentsAsync(db));
        Assert.Equal(0, await db.Database.CountAsync("held WHERE note IS NULL"));
        Assert.Equal("1:Applied", await db.StatusAsync(migration));
        Assert.Equal(0, await db.Database.CountAsync("tandem.migration_checksum WHERE scope LIKE '%:%'"));
    }

    private static void MultiplyAndAlter(IDbConnection connection, IDbTransaction? transaction)
    {
        connection.Execute(Multiply, transaction: transaction);
        connection.Execute(AddNote, transaction: transaction);
    }

    public abstract class Scripts(params string[] scripts) : ForwardOnlyMigration
    {
        public override void Up() => Array.ForEach(scripts, Execute.Sql);
    }

    [Migration(1, TransactionBehavior.None)]
    public sealed class PlainScript() : Scripts($"{Multiply}; {AddNote}");

    [Migration(1, TransactionBehavior.None)]
    public sealed class TwoSteps() : Scripts(Multiply, AddNote);

    [Migration(1, TransactionBehavior.None)]
    public sealed class CommittingScript() : Scripts($"{Multiply}; COMMIT; {AddNote}");

    [Migration(1, TransactionBehavior.None)]
    public sealed class TwoTransactions() : Scripts($"BEGIN; {Multiply}; COMMIT; BEGIN; {AddNote}; COMMIT;");

    [Migration(1, TransactionBehavior.None)]
    public sealed class TransactionAcrossSteps() : Scripts("BEGIN", Multiply, AddNote, "COMMIT");

    [Migration(1, TransactionBehavior.None)]
    public sealed class IndexBetween()
        : Scripts($"{Multiply}; CREATE INDEX CONCURRENTLY by_cents ON prices (cents); {AddNote}");

    [Migration(1, TransactionBehavior.None)]
    public sealed class PlainBlock() : Scripts($"DO $$ BEGIN {Multiply}; {AddNote}; END $$");

    [Migration(1, TransactionBehavior.None)]
    public sealed class CommittingBlock() : Scripts($"DO $$ BEGIN {Multiply}; COMMIT; {AddNote}; END $$");

    [Migration(1, TransactionBehavior.None)]
    public sealed class CommittingProcedure()
        : Scripts(
            $"CREATE PROCEDURE reprice() LANGUAGE plpgsql AS $$ BEGIN {Multiply}; COMMIT; {AddNote}; END $$",
            "CALL reprice()"
        );

    [Migration(1, TransactionBehavior.None)]
    public sealed class InOtherSchema() : Scripts($"{Multiply}; SET search_path = other", AddNote);

    [Migration(1)]
    public sealed class WrappedScriptInTransaction() : Scripts($"BEGIN; {Multiply}; {AddNote}; COMMIT;");

    [Migration(1)]
    public sealed class CommittingScriptInTransaction() : Scripts($"BEGIN; {Multiply}; COMMIT;", AddNote);

    [Migration(1)]
    public sealed class RollingBackScriptInTransaction()
        : Scripts($"ROLLBACK; BEGIN; {Multiply}; COMMIT; BEGIN; SET LOCAL lock_timeout = 50; {AddNote}");

    [Migration(1, TransactionBehavior.None)]
    public sealed class Callback : ForwardOnlyMigration
    {
        public override void Up() => Execute.WithConnection(MultiplyAndAlter);
    }

    [Migration(1)]
    public sealed class CallbackInTransaction : ForwardOnlyMigration
    {
        public override void Up() => Execute.WithConnection(MultiplyAndAlter);
    }

    [Migration(1)]
    public sealed class CommittingCallbackInTransaction : ForwardOnlyMigration
    {
        public override void Up() =>
            Execute.WithConnection(
                (connection, transaction) =>
                {
                    connection.Execute(Multiply);
                    transaction.Commit();
                    connection.Execute(AddNote);
                }
            );
    }

    [Migration(1, TransactionBehavior.None)]
    public sealed class CallbackDown : Migration, ISafelyReversible
    {
        public override void Up() => Execute.Sql("SELECT 1");

        public override void Down() => Execute.WithConnection(MultiplyAndAlter);
    }

    [Migration(1)]
    public sealed class CommittingDownInTransaction : Migration, ISafelyReversible
    {
        public override void Up() => Execute.Sql("SELECT 1");

        public override void Down() => Execute.Sql($"{Multiply}; COMMIT; {AddNote}");
    }
}
