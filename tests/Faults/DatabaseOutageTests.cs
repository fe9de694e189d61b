namespace Tandem.Tests;

public sealed class DatabaseOutageTests
{
    [Fact]
    public async Task A_node_answers_503_during_an_outage_and_rides_it_out_with_its_jobs()
    {
        using var folder = new TempFolder();
        using var cluster = new PrivateCluster(folder.Path);
        await using var database = new TestDatabase(cluster.Start());
        await using var target = await TargetServer.StartAsync();
        await using var node = await Node.StartAsync(
            new NodeOptions { Database = database, Settings = ["Jobs:Lease=4s"] }
        );
        (await node.PutAsync("/api/state/kept", "1")).AssertStatus(201);
        var finishing = await node.EnqueueAsync(Hold(target));
        var lasting = await node.EnqueueAsync(Hold(target));
        var inTransaction = await node.EnqueueAsync(
            new { kind = "probe", args = new { publish = "once", call = target.HoldUrl } }
        );
        await Eventually(() => target.Held.Count == 3);

        cluster.Stop("immediate");
        var outage = DateTimeOffset.UtcNow;
        var refused = (await node.PutAsync("/api/state/kept", "2")).AssertProblem(503, "DB001");
        Assert.Equal(("1", "retry"), (refused.Header("Retry-After"), refused["recovery"]));
        (await node.GetAsync("/health/live")).AssertStatus(200);
        (await node.GetAsync("/health/ready")).AssertStatus(503);
        target.Release(request => request.Query["job"] != lasting);
        await Eventually(() => DateTimeOffset.UtcNow - outage > TimeSpan.FromSeconds(5));

        cluster.Start();
        var restart = DateTimeOffset.UtcNow;
        await node.WaitForJobAsync("succeeded", finishing);
        await Eventually(() => DateTimeOffset.UtcNow - restart > TimeSpan.FromSeconds(5));
        target.StopHolding();
        await node.WaitForJobAsync("succeeded", lasting);
        Assert.Equal("DB001", (await node.WaitForJobAsync("succeeded", inTransaction))["attempts.0.error.code"]);

        // Though every lease ran out, only the job whose transaction was lost ran again.
        Assert.Equal(new[] { finishing, lasting, inTransaction, inTransaction }, target.Jobs.Order());
        Assert.Equal(
            "2",
            (await node.GetAsync("/api/events?name=once")).Items.Single()!["data"]!["attempt"]!.ToString()
        );
        Assert.Equal("1", (await node.GetAsync("/api/state/kept")).Text);
        await Eventually(
            () => node.GetAsync($"/api/errors/events/{refused["errorId"]}"),
            stored => stored.Status == 200
        );
    }

    private static object Hold(TargetServer target) => new { kind = "probe", args = new { call = target.HoldUrl } };
}
