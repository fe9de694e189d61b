namespace Tandem.Tests;

public sealed class StartupTests
{
    [Fact]
    public async Task Five_nodes_start_together_on_an_empty_database_and_share_one_key_ring()
    {
        await using var database = await TestCluster.CreateDatabaseAsync(migrated: false);
        var nodes = await Task.WhenAll(
            Enumerable.Range(0, 5).Select(_ => Task.Run(() => Node.StartAsync(new NodeOptions { Database = database })))
        );
        try
        {
            var first = await nodes[0].PostAsync("/api/events", new { name = "once" }, "Idempotency-Key: shared");
            foreach (var node in nodes)
            {
                (await node.GetAsync("/health/ready")).AssertStatus(200);
                Assert.Equal(
                    first.Text,
                    (await node.PostAsync("/api/events", new { name = "once" }, "Idempotency-Key: shared"))
                        .AssertStatus(201)
                        .Text
                );
            }

            Assert.Equal(1, await database.CountAsync("tandem.key_ring"));
        }
        finally
        {
            await Task.WhenAll(nodes.Select(node => node.DisposeAsync().AsTask()));
        }
    }

    [Fact]
    public async Task Verify_refuses_a_schema_that_is_behind_and_changes_nothing()
    {
        await using var database = await TestCluster.CreateDatabaseAsync(migrated: false);
        var refusal = await Assert.ThrowsAsync<TandemException>(() =>
            Node.StartAsync(new NodeOptions { Database = database, Settings = ["Migrations:OnStart=Verify"] })
        );
        Assert.Equal(ErrorCodes.MigrationFailed, refusal.Code);
        Assert.Equal(0, await database.CountAsync("pg_namespace WHERE nspname IN ('tandem', 'hangfire')"));
    }
}
