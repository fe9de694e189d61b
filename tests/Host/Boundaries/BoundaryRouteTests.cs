using System.Net;
using System.Net.Sockets;

namespace Tandem.Tests;

public sealed class BoundaryRouteTests
{
    [Theory]
    [InlineData("GET", "/flaky", 200, 3)]
    [InlineData("PUT", "/flaky", 200, 3)]
    [InlineData("DELETE", "/flaky", 200, 3)]
    [InlineData("POST", "/flaky", 500, 1)]
    [InlineData("PATCH", "/flaky", 500, 1)]
    [InlineData("PUT", "/raw", 500, 1)]
    public async Task A_route_is_repeated_only_when_that_is_safe(
        string method,
        string path,
        int status,
        int expectedCalls
    )
    {
        var calls = 0;
        await using var node = await Node.StartAsync(
            new NodeOptions
            {
                Tandem = tandem =>
                    tandem.AddBoundary("eager", new() { Retry = new() { Strategy = Backoff.Immediate } }),
                Map = app =>
                    app.Map("/{any}", async (IEvents events) =>
                        {
                            await events.PublishAsync("attempted");
                            calls++;
                            if (calls < 3)
                            {
                                throw new IOException();
                            }

                            return "done";
                        })
                        .WithBoundary("eager")
                        .WithTandem(),
            }
        );
        (await node.SendAsync(method, path, path == "/raw" ? "{}" : null)).AssertStatus(status);
        Assert.Equal(expectedCalls, calls);
        Assert.Equal(status == 200 ? 1 : 0, (await node.GetAsync("/api/events")).Items.Count);
    }

    [Fact]
    public async Task A_slow_route_times_out_and_then_its_circuit_answers_at_once()
    {
        await using var node = await Node.StartAsync(
            new NodeOptions
            {
                Settings = ["Boundaries:failFast:Timeout=50ms"],
                Map = app =>
                    app.MapGet("/slow", (CancellationToken token) => Task.Delay(Timeout.Infinite, token))
                        .WithBoundary("failFast"),
            }
        );
        for (var call = 0; call < 3; call++)
        {
            (await node.GetAsync("/slow")).AssertProblem(504, "SYS003");
        }

        Assert.InRange(
            int.Parse(
                (await node.GetAsync("/slow")).AssertProblem(503, "BND001").Header("Retry-After")!,
                System.Globalization.CultureInfo.InvariantCulture
            ),
            1,
            30
        );
    }

    [Fact]
    public async Task A_mistyped_boundary_stops_the_start() =>
        Assert.Contains(
            "Did you mean 'critical'",
            (
                await Assert.ThrowsAsync<TandemException>(() =>
                    Node.StartAsync(new NodeOptions { Map = app => app.MapGet("/", () => "").WithBoundary("critcal") })
                )
            ).Message
        );

    [Fact]
    public async Task A_dead_target_opens_only_its_own_circuit_which_every_node_sees_and_resets()
    {
        await using var api = await Node.StartAsync("Roles=api");
        await using var worker = await api.StartPeerAsync(
            "Roles=worker",
            "Boundaries:outbound:Circuit:MinimumCalls=3",
            "Boundaries:outbound:Circuit:BreakDuration=1h"
        );
        await using var healthy = await TargetServer.StartAsync();
        using var dead = new Socket(SocketType.Stream, ProtocolType.Tcp);
        dead.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        var authority = $"127.0.0.1:{((IPEndPoint)dead.LocalEndPoint!).Port}";
        async Task<string[]> FailuresAsync(int attempts) => [.. (
                    await api.WaitForJobAsync(
                        "failed",
                        await api.EnqueueAsync(
                            new
                            {
                                kind = "http",
                                args = new { url = $"http://{authority}/" },
                                retry = new { strategy = "immediate", maxAttempts = attempts },
                            }
                        )
                    )
                ).Json["attempts"]!.AsArray().Select(attempt => (string)attempt!["error"]!["code"]!)];
        Task<ApiResponse> CircuitInAsync(string state) =>
            Eventually(
                () => api.GetAsync("/api/boundaries"),
                all =>
                    all.Items.Any(circuit =>
                        (string?)circuit!["name"] == $"outbound:{authority}" && (string?)circuit["state"] == state
                    )
            );

        Assert.Equal(["HTTP007", "HTTP007", "HTTP007", "BND001"], await FailuresAsync(4));
        await api.WaitForJobAsync(
            "succeeded",
            await api.EnqueueAsync(new { kind = "http", args = new { url = healthy.Url } })
        );
        await CircuitInAsync("open");
        await Eventually(
            () => api.GetAsync("/api/boundaries"),
            all => all["retries.mostRetried.0.name"] == "job:http" && all["retries.mostRetried.0.count"] == "3"
        );

        var database = $"--ConnectionStrings:Postgres={api.Database.ConnectionString}";
        Assert.Matches(
            $"outbound:{authority} +open +1 of 1",
            (
                await AppProcess.RunAsync(AppProcess.Server, AppContext.BaseDirectory, "boundaries", "stats", database)
            ).Output
        );
        Assert.Equal(
            "critical",
            (await api.PostAsync("/api/boundaries/critcal/reset")).AssertStatus(404)["suggestions.0"]
        );
        (await api.PostAsync($"/api/boundaries/outbound:{authority}/reset")).AssertStatus(200);
        await CircuitInAsync("closed");

        Assert.Equal(["HTTP007", "HTTP007", "HTTP007"], await FailuresAsync(3));
        await CircuitInAsync("open");
        Assert.Equal(
            0,
            (
                await AppProcess.RunAsync(AppProcess.Server, AppContext.BaseDirectory, "boundaries", "reset", database)
            ).ExitCode
        );
        await CircuitInAsync("closed");
    }

    [Theory]
    [InlineData("basic", "'fallback value'.*SYS003")]
    [InlineData("retry", "Attempt 3: succeeded.*Attempt 4: exhausted")]
    [InlineData("circuit", "Call 4: BND001.*tried while halfOpen.*circuit closed")]
    [InlineData("bulk", "Item 8: HTTP008.*Item 9: BND003.*stopped")]
    public async Task The_demonstrations_print_what_happened(string scenario, string expected)
    {
        using var folder = new TempFolder();
        var (exitCode, output, errors) = await AppProcess.RunAsync(
            AppProcess.Server,
            folder.Path,
            "boundaries",
            "test",
            scenario
        );
        Assert.Equal((0, ""), (exitCode, errors));
        Assert.Matches("(?s)" + expected, output);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Path));
    }

    [Fact]
    public async Task The_documented_example_falls_back_when_the_service_is_down()
    {
        using var services = new OfflineServices(
            tandem =>
                tandem.AddBoundary("rates", BoundaryOptions.ExternalService with { Timeout = TimeSpan.FromSeconds(3) }),
            "Boundaries:rates:Retry:Strategy=immediate"
        );
        await using var down = await TargetServer.StartAsync(_ => 503);
        using var http = new HttpClient { BaseAddress = new(down.Url) };
        var boundaries = services.Get<Boundaries>();
        var lastKnownRate = "1.10";

        var rate = await boundaries["rates"]
            .RunOrDefaultAsync(token => http.GetStringAsync("/usd", token), lastKnownRate);

        Assert.Equal(("1.10", 4), (rate, down.Requests.Count));
    }
}
