namespace Tandem.Tests;

public sealed class EdgeTests
{
    [Theory]
    [InlineData("127.0.0.0/8", "203.0.113.9 https")]
    [InlineData("10.0.0.1", "127.0.0.1 http")]
    [InlineData("", "127.0.0.1 http")]
    public async Task Forwarded_headers_count_only_from_a_trusted_proxy(string trusted, string seen)
    {
        await using var node = await Node.StartAsync(
            new NodeOptions
            {
                Settings = [$"Http:TrustedProxies={trusted}"],
                Map = app =>
                    app.MapGet("/who", (HttpContext context) =>
                        $"{context.Connection.RemoteIpAddress} {context.Request.Scheme}"
                    ),
            }
        );
        Assert.Equal(
            seen,
            (await node.GetAsync("/who", "X-Forwarded-For: 198.51.100.1, 203.0.113.9", "X-Forwarded-Proto: https")).Text
        );
    }

    [Fact]
    public async Task A_path_base_CORS_and_security_headers_work()
    {
        await using var node = await Node.StartAsync(
            "Http:PathBase=/tandem/",
            "Http:CorsOrigins=https://shop.example/"
        );
        var job = (
            await node.PostAsync("/tandem/api/jobs", new { kind = "noop" }, "Origin: https://shop.example")
        ).AssertStatus(202);
        Assert.Equal(
            ($"/tandem/api/jobs/{job.Id}", "https://shop.example", "DENY"),
            (job.Header("Location"), job.Header("Access-Control-Allow-Origin"), job.Header("X-Frame-Options"))
        );
        Assert.Contains("Location", job.Header("Access-Control-Expose-Headers"));
        foreach (
            var (path, origin, allowed) in new[]
            {
                ("state/a", "https://shop.example", "https://shop.example"),
                ("state/a", "https://other.example", null),
                ("1/envelope/", "https://other.example", "*"),
            }
        )
        {
            Assert.Equal(
                allowed,
                (
                    await node.WithToken(null)
                        .SendAsync(
                            "OPTIONS",
                            $"/tandem/api/{path}",
                            null,
                            $"Origin: {origin}",
                            "Access-Control-Request-Method: POST"
                        )
                ).Header("Access-Control-Allow-Origin")
            );
        }
    }

    [Fact]
    public async Task On_SIGTERM_a_node_turns_unready_ends_its_streams_and_serves_on_for_its_delay()
    {
        await using var database = await TestCluster.CreateDatabaseAsync();
        await using var process = AppProcess.StartTestApp(database, "Http:ShutdownDelay=1m");
        var node = await process.WaitUntilReadyAsync();
        using var stream = await SseClient.OpenAsync(node, "state:a");
        AppProcess.Signal(process.Id, "TERM");
        Assert.Null(await stream.NextOrEndAsync());
        (await node.GetAsync("/health/ready")).AssertStatus(503);
        (await node.GetAsync("/api/stream?topics=state:a")).AssertStatus(503);
        (await node.PutAsync("/api/state/a", "1")).AssertStatus(201);
    }
}
