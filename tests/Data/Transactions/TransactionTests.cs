using System.Data;
using Dapper;
using Microsoft.EntityFrameworkCore;
using TransactionScope = System.Transactions.TransactionScope;
using TransactionScopeAsyncFlowOption = System.Transactions.TransactionScopeAsyncFlowOption;
using TransactionScopeOption = System.Transactions.TransactionScopeOption;

namespace Tandem.Tests;

public sealed class TransactionTests
{
    private static readonly TransactionOptions Serializable = new()
    {
        Isolation = IsolationLevel.Serializable,
        MaxAttempts = 50,
    };

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Dapper_and_EF_Core_commit_or_roll_back_with_the_unit(bool commits)
    {
        await using var node = await Node.StartAsync();
        await node.Database.Sql.ExecuteAsync("CREATE TABLE \"Notes\" (\"Id\" text PRIMARY KEY)");
        await node.InSessionAsync(
            async (_, work) =>
            {
                var connection = await work.GetConnectionAsync();
                await using var context = new NotesContext(new DbContextOptionsBuilder().UseNpgsql(connection).Options);
                await context.Database.UseTransactionAsync(await work.GetTransactionAsync());
                context.AddRange(new Note("EF"), new Note("Core"));
                await context.SaveChangesAsync();
                await connection.ExecuteAsync("INSERT INTO \"Notes\" VALUES ('Dapper')");
                await (commits ? work.CommitAsync() : work.RollbackAsync());
            }
        );
        Assert.Equal(commits ? 3 : 0, await node.Database.CountAsync("\"Notes\""));
    }

    [Fact]
    public async Task A_whole_unit_is_run_again_after_a_serialization_failure_only_if_it_asks()
    {
        await using var node = await Node.StartAsync(
            new NodeOptions
            {
                Map = app =>
                    app.MapPost("/seats", (Note note, UnitOfWork work, IEvents events) => TakeSeatAsync(work, events))
                        .WithTandem()
                        .WithTransaction(Serializable),
            }
        );
        await node.Database.Sql.ExecuteAsync("CREATE TABLE seats (number bigint)");
        await Task.WhenAll(
            Enumerable
                .Range(0, 12)
                .Select(async n =>
                {
                    if (n % 2 == 0)
                    {
                        (await node.PostAsync("/seats", new Note("x"), $"Idempotency-Key: {n}")).AssertStatus(200);
                        return;
                    }

                    await node.CommitAsync(
                        (IServiceProvider scope) =>
                        {
                            var work = scope.GetRequiredService<UnitOfWork>();
                            var events = scope.GetRequiredService<IEvents>();
                            return work.RunAsync(() => TakeSeatAsync(work, events), Serializable);
                        }
                    );
                })
        );
        Assert.Equal(
            Enumerable.Range(1, 12),
            await node.Database.Sql.QueryAsync<int>("SELECT number FROM seats ORDER BY 1")
        );
        Assert.Equal(12, (await node.GetAsync("/api/events")).Items.Count);

        var runs = 0;
        await Assert.ThrowsAsync<Npgsql.PostgresException>(() =>
            node.InSessionAsync(
                (_, work) =>
                    work.RunAsync(() =>
                        work.ExecuteAsync($"DO $$ BEGIN RAISE SQLSTATE '40P01' USING MESSAGE = '{++runs}'; END $$")
                    )
            )
        );
        Assert.Equal(1, runs);
    }

    [Fact]
    public async Task A_page_that_ends_early_leaves_an_ambient_transaction_whole()
    {
        await using var node = await Node.StartAsync();
        var database = node.Services.GetRequiredService<Database>();
        await database.ExecuteAsync("CREATE TABLE seats (number bigint)");
        using (var scope = new TransactionScope(TransactionScopeAsyncFlowOption.Enabled))
        {
            await database.ExecuteAsync("INSERT INTO seats VALUES (1)");
            var page = await database.PageAsync<(int Number, string Text)>(
                new(50),
                row => row.Number,
                "SELECT n, repeat('x', 1 << 20) || pg_sleep(0.01) FROM generate_series(1, 51) AS n",
                new()
            );
            Assert.Equal((16, 0), (page.Items.Count, await CountOutsideAsync()));
            scope.Complete();
        }

        Assert.Equal(1, await node.Database.CountAsync("seats"));

        async Task<long> CountOutsideAsync()
        {
            using var outside = new TransactionScope(
                TransactionScopeOption.Suppress,
                TransactionScopeAsyncFlowOption.Enabled
            );
            return await node.Database.CountAsync("seats");
        }
    }

    private static async Task<int> TakeSeatAsync(UnitOfWork work, IEvents events)
    {
        events.Publish("seat:taken");
        var number = await work.FirstOrDefaultAsync<int>("SELECT count(*) + 1 FROM seats, pg_sleep(0.02)");
        await work.ExecuteAsync("INSERT INTO seats VALUES (@number)", new { number });
        return number;
    }

    private sealed record Note(string Id);

    private sealed class NotesContext(DbContextOptions options) : DbContext(options)
    {
        public DbSet<Note> Notes => Set<Note>();
    }
}
