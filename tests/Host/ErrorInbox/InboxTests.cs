using Microsoft.Extensions.Logging;

namespace Tandem.Tests;

public sealed partial class InboxTests(SharedNode shared) : IClassFixture<SharedNode>
{
    private readonly Node _node = shared.Node;

    [Fact]
    public async Task Counts_are_exact_with_two_nodes_a_failing_job_and_an_unreadable_event()
    {
        await using var node = await Node.StartAsync();
        await using var peer = await node.StartPeerAsync();
        await node.Database.Sql.ExecuteAsync(
            """
            CREATE SEQUENCE tries;
            ALTER TABLE tandem.error_hour ADD CHECK (nextval('tries') > 1);
            INSERT INTO tandem.error_event (id, occurred_at, report) VALUES (gen_random_uuid(), now(), 'not json')
            """
        );
        await Task.WhenAll(
            Enumerable
                .Range(0, 300)
                .Select(n =>
                    (n % 2 == 0 ? node : peer).PostAsync(
                        "/api/errors",
                        new
                        {
                            type = "E",
                            message = $"Order o{n} failed",
                            service = "exact",
                            user = $"u{n}",
                        }
                    )
                )
        );
        var pattern = Assert.Single(await node.CountedAsync("exact", 300))!;
        Assert.Equal((100, 300), ((int)pattern["affectedUsers"]!, (int)pattern["velocity"]!));
        var statistics = await node.GetAsync("/api/errors/stats");
        Assert.Equal(
            ("301", "1", "300"),
            (statistics["events"], statistics["byType.UnreadableEvent"], statistics["byComponent.rest"])
        );
    }

    [Fact]
    public async Task A_pattern_is_acknowledged_resolved_reopened_by_a_recurrence_and_muted()
    {
        await _node.ReportAsync("life", "It broke");
        var path = $"/api/errors/patterns/{(await _node.CountedAsync("life", 1))[0]!["id"]}";
        (await (await _node.WithKeyAsync("errors:write:other")).PostAsync($"{path}/resolve")).AssertStatus(403);
        Assert.Equal("key:admin", (await _node.PostAsync($"{path}/acknowledge"))["statusBy"]);
        Assert.Equal("Fixed", (await _node.PostAsync($"{path}/resolve", new { note = "Fixed" }))["note"]);
        await _node.ReportAsync("life", "It broke");
        var again = (await _node.CountedAsync("life", 2))[0]!;
        Assert.Equal(("open", 1), ((string)again["status"]!, (int)again["regressions"]!));
        await _node.PostAsync($"{path}/mute");
        await _node.ReportAsync("life", "It broke");
        Assert.Equal("muted", (string?)(await _node.CountedAsync("life", 3))[0]!["status"]);
    }

    [Fact]
    public async Task Awkward_reports_are_kept_without_their_secrets()
    {
        var body =
            """{"type": "E", "message": "nul\u0000 half\ud800 password=hunter2", "service": "odd", "occurredAt": "2099-01-01T00:00:00Z", "user": "a\u0000", "context": {"a": [["Authorization", "hunter2"]], "Token": "hunter2"}}""";
        var id = (await _node.PostAsync("/api/errors", body)).AssertStatus(202)["ids.0"];
        var stored = (await _node.GetAsync($"/api/errors/events/{id}")).AssertStatus(200);
        Assert.Equal(
            ("nul\uFFFD half\uFFFD password=[redacted]", "2099-01-01T00:00:00Z"),
            (stored["message"], stored["reportedAt"])
        );
        Assert.InRange(
            stored.Time("occurredAt"),
            DateTimeOffset.UtcNow.AddMinutes(-5),
            DateTimeOffset.UtcNow.AddMinutes(5)
        );
        await _node.CountedAsync("odd", 1);
        Assert.DoesNotContain("hunter2", await _node.Database.DumpAsync());
        Assert.NotNull(
            (await _node.PostAsync("/api/errors", """[{"type": "E", "message": "m"}, {"type": "E"}]""")).AssertStatus(
                400
            )["/errors/1.message"]
        );
    }

    [Fact]
    public async Task A_logged_failure_counts_once_and_is_correlated_with_the_job_that_its_request_started()
    {
        await using var node = await Node.StartAsync(
            new NodeOptions
            {
                Map = app =>
                {
                    app.MapPost("/start", (IJobs jobs, ILogger<InboxTests> log) =>
                        {
                            LogIt(log, new InvalidOperationException("The price is missing."));
                            jobs.Enqueue(new Probe { Failures = 1 });
                        })
                        .WithTandem();
                    app.MapPost("/twice", (ILogger<InboxTests> log) =>
                        {
                            var failure = new InvalidOperationException("Logged and thrown.");
                            LogIt(log, failure);
                            throw failure;
                        })
                        .WithTandem();
                    app.MapGet("/plain", string () => throw new InvalidOperationException("Outside of Tandem."));
                },
            }
        );
        (await node.PostAsync("/start")).AssertStatus(200);
        var cause = (
            await node.GetAsync(
                $"/api/errors/patterns/{(await node.CountedAsync("TestApp", 2)).Single(one => (string?)one!["component"] == "log")!["id"]}/events"
            )
        )["items.0.id"];
        var effect = await node.GetAsync(
            $"/api/errors/events/{(await node.GetAsync($"/api/errors/events/{cause}"))["correlated.0.id"]}"
        );
        Assert.Equal(
            ("probe", "trace", cause, "key:admin"),
            (effect["operation"], effect["correlatedBy"], effect["rootCauseId"], effect["user"])
        );
        Assert.True((double)effect.Json["elapsedMs"]! > 0 && (long)effect.Json["allocatedBytes"]! >= 0);

        var twice = (await node.PostAsync("/twice", null, "Visit-Id: v1"))["errorId"];
        (await node.GetAsync("/plain")).AssertStatus(500);
        Assert.Equal(4, (await node.CountedAsync("TestApp", 4)).Count);
        Assert.Equal("user", (await node.GetAsync($"/api/errors/events/{twice}"))["correlatedBy"]);
    }

    [Fact]
    public async Task Filters_enrichers_and_suggestions_are_the_apps_to_add()
    {
        var lookups = 0;
        await using var node = await Node.StartAsync(
            new NodeOptions
            {
                Tandem = tandem =>
                    tandem
                        .AddErrorFilter(error => error.Type != "Noise")
                        .AddErrorEnricher(error =>
                        {
                            error.Context["release"] = "1.4";
                            return Task.CompletedTask;
                        })
                        .AddFixSuggestion("SHOP001", "Restock it.")
                        .AddErrorEnricher(_ => throw new InvalidOperationException("The enricher broke."))
                        .UseErrorUserContext(
                            (user, _) =>
                                Task.FromResult<object?>(
                                    new
                                    {
                                        name = user,
                                        lookup = ++lookups,
                                        token = "hunter2",
                                    }
                                )
                        ),
            }
        );
        var ids = (
            await node.PostAsync(
                "/api/errors",
                new[] { "Noise", "Real", "Real" }.Select(type => new
                {
                    type,
                    message = "m",
                    service = "s",
                    user = "ann",
                    code = "SHOP001",
                })
            )
        ).Json["ids"]!;
        await node.CountedAsync("s", 2);
        var kept = await node.GetAsync($"/api/errors/events/{ids[2]}");
        Assert.Equal(
            ("1.4", "1", Redactor.Mask, "Restock it."),
            (
                kept["context.release"],
                kept["context.profile.lookup"],
                kept["context.profile.token"],
                kept["suggestions.0"]
            )
        );
        Assert.Equal(2, await node.Database.CountAsync("tandem.error_event"));
    }

    [Fact]
    public async Task Samples_go_by_severity_and_by_number_and_counts_stay()
    {
        await using var node = await Node.StartAsync("Errors:SamplesPerPattern=3", "Jobs:PruneInterval=100ms");
        await node.PostAsync(
            "/api/errors",
            new[] { "error", "warning" }.SelectMany(severity =>
                Enumerable.Repeat(
                    new
                    {
                        type = severity,
                        message = "m",
                        service = "s",
                        severity,
                    },
                    10
                )
            )
        );
        await node.CountedAsync("s", 20);
        await node.Database.Sql.ExecuteAsync("UPDATE tandem.error_event SET stored_at = now() - interval '31 days'");
        await Eventually(
            () => node.Database.Sql.QueryAsync<long>("SELECT number FROM tandem.error_event ORDER BY 1"),
            left => left is [8, 9, 10]
        );
        await node.CountedAsync("s", 20);
    }

    [Fact]
    public void A_storm_fills_the_buffer_to_its_bound_and_counts_the_rest()
    {
        using var services = new OfflineServices(settings: "Errors:BufferBytes=1000000");
        for (var n = 0; n < 2000; n++)
        {
            services.Get<ErrorHandler>().Handle(new InvalidOperationException($"Failure {n}"), new("storm", "job"));
        }

        var kept = services.TakeReports().Count;
        Assert.InRange(kept, 100, 500);
        Assert.Equal(2000, kept + services.Get<ErrorBuffer>().Dropped);
    }

    [Fact]
    public async Task The_error_rate_changes_health_but_not_readiness()
    {
        await using var node = await Node.StartAsync(
            new NodeOptions
            {
                Map = app => app.MapGet("/{status:int}", (int status) => Results.StatusCode(status)).WithTandem(),
            }
        );
        await Task.WhenAll(Enumerable.Range(0, 28).Select(_ => node.GetAsync("/404")));
        foreach (
            var (status, health) in new[] { (200, "healthy"), (200, "degraded"), (200, "degraded"), (503, "unhealthy") }
        )
        {
            await node.GetAsync("/500");
            await Eventually(
                () => node.WithToken(null).GetAsync("/health"),
                reply => (reply.Status, reply["status"]) == (status, health)
            );
        }

        (await node.GetAsync("/health/ready")).AssertStatus(200);
    }

    [LoggerMessage(LogLevel.Error, "Something went wrong.")]
    private static partial void LogIt(ILogger logger, Exception exception);
}
