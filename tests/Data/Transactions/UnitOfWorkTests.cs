using Dapper;
using Npgsql;

namespace Tandem.Tests;

public sealed class UnitOfWorkTests(SharedNode shared) : IClassFixture<SharedNode>
{
    private readonly Node _node = shared.Node;

    [Theory]
    [InlineData(true, 1)]
    [InlineData(false, 0)]
    public async Task Own_SQL_events_and_jobs_commit_together_or_not_at_all(bool commit, int expected)
    {
        var name = $"together_{expected}";
        await _node.Database.Sql.ExecuteAsync($"CREATE TABLE {name} (n int)");
        await using (var scope = _node.Services.CreateAsyncScope())
        {
            var work = scope.ServiceProvider.GetRequiredService<UnitOfWork>();
            await (await work.GetConnectionAsync()).ExecuteAsync($"INSERT INTO {name} VALUES (1)");
            await scope.ServiceProvider.GetRequiredService<IEvents>().PublishAsync(name);
            scope.ServiceProvider.GetRequiredService<IJobs>().Enqueue(new Probe(), new() { Queue = name });
            Assert.Empty((await _node.GetAsync($"/api/events?name={name}")).Items);
            await (commit ? work.CommitAsync() : work.RollbackAsync());
        }

        Assert.Equal(expected, await _node.Database.CountAsync(name));
        Assert.Equal(expected, (await _node.GetAsync($"/api/events?name={name}")).Items.Count);
        Assert.Equal(expected, (await _node.GetAsync($"/api/jobs?queue={name}")).Items.Count);
    }

    [Fact]
    public async Task A_swallowed_SQL_error_fails_the_commit_instead_of_passing_for_one()
    {
        await using var scope = _node.Services.CreateAsyncScope();
        var work = scope.ServiceProvider.GetRequiredService<UnitOfWork>();
        await scope.ServiceProvider.GetRequiredService<IEvents>().PublishAsync("swallowed");
        await Assert.ThrowsAsync<PostgresException>(async () =>
            await (await work.GetConnectionAsync()).ExecuteAsync("SELECT 1 / 0")
        );

        Assert.Equal(
            PostgresErrorCodes.InFailedSqlTransaction,
            (await Assert.ThrowsAsync<PostgresException>(work.CommitAsync)).SqlState
        );
        Assert.Empty((await _node.GetAsync("/api/events?name=swallowed")).Items);
    }

    [Fact]
    public async Task Work_that_nobody_commits_is_reported()
    {
        await using (var scope = _node.Services.CreateAsyncScope())
        {
            scope.ServiceProvider.GetRequiredService<IJobs>().Enqueue(new Probe(), new() { Queue = "forgotten" });
        }

        await _node.WaitForErrorPatternsAsync(patterns =>
            patterns.Any(pattern => (string?)pattern!["code"] == "SYS005")
        );
        Assert.Empty((await _node.GetAsync("/api/jobs?queue=forgotten")).Items);
    }

    [Fact]
    public async Task A_reader_misses_no_event_that_commits_out_of_order()
    {
        await using var scope = _node.Services.CreateAsyncScope();
        await scope.ServiceProvider.GetRequiredService<IEvents>().PublishAsync("order:slow");
        await _node.PostAsync("/api/events", new { name = "order:first" });
        await _node.PostAsync("/api/events", new { name = "order:second" });
        var page = await _node.GetAsync("/api/events?name=order:*&limit=1");
        await scope.ServiceProvider.GetRequiredService<UnitOfWork>().CommitAsync();

        var rest = await _node.GetAsync($"/api/events?name=order:*&after={page["next"]}");
        Assert.Equal(
            ["order:first", "order:second", "order:slow"],
            page.Items.Concat(rest.Items).Select(item => (string)item!["name"]!)
        );
    }
}
