namespace Tandem.Tests;

public sealed class TelemetryTests
{
    [Fact]
    public async Task Health_has_its_details_and_metrics_pass_promtool_without_callers_values_as_labels()
    {
        await using var node = await Node.StartAsync("Roles=api");
        await node.EnqueueAsync(new { kind = "noop", queue = "idle" });
        await node.PutAsync("/api/polls/late", new { http = new { url = node.Url }, interval = "1s" });
        await node.GetAsync("/api/state/unbounded-key");
        var health = await Eventually(
            () => node.GetAsync("/health"),
            reply => Numbers.ParseId(reply["queueAgeMs"]) > 50 && Numbers.ParseId(reply["pollLatenessMs"]) > 50
        );
        Assert.Equal(
            ("degraded", "0", "0", "true", "0"),
            (
                health["status"],
                health["workers.nodes"],
                health["migrations.pending"],
                health["database.reachable"],
                health["errors.rate"]
            )
        );
        Assert.Equal("""{"status":"degraded"}""", (await node.WithToken(null).GetAsync("/health")).Text);

        var metrics = (await node.GetAsync("/metrics")).AssertStatus(200).Text;
        await ExternalPrograms.RunAsync("promtool", ["check", "metrics"], metrics);
        Assert.Matches("""tandem_queue_ready\{.*queue="idle".*\} 1""", metrics);
        Assert.Contains("http_route=\"/api/state/{key}\"", metrics);
        Assert.DoesNotContain("unbounded-key", metrics);
    }

    [Fact]
    public async Task One_trace_runs_from_a_request_through_its_job_and_webhook_and_is_in_the_JSON_log()
    {
        const string Trace = "6162636465666768696a6b6c6d6e6f70";
        await using var database = await TestCluster.CreateDatabaseAsync();
        await using var collector = await TargetServer.StartAsync();
        await using var hook = await TargetServer.StartAsync(number => number == 1 ? 500 : 200);
        using var folder = new TempFolder();
        await File.WriteAllTextAsync(folder["key"], $"\uFEFF{ApiClient.AdminKey}\r\n");
        await File.WriteAllTextAsync(folder["database"], database.ConnectionString + "\n");
        await File.WriteAllTextAsync(
            folder["appsettings.json"],
            $$"""{"OTEL_EXPORTER_OTLP_ENDPOINT": "{{collector.Url}}", "OTEL_EXPORTER_OTLP_PROTOCOL": "http/protobuf", "OTEL_BSP_SCHEDULE_DELAY": "100"}"""
        );
        await using var server = new AppProcess(
            AppProcess.Server,
            folder.Path,
            $"--ConnectionStrings:Postgres_FILE={folder["database"]}",
            $"--Tandem:Auth:AdminKey_FILE={folder["key"]}",
            "--Tandem:Outbound:Allow=127.0.0.1"
        );
        var api = await server.WaitUntilReadyAsync();
        var job = await api.PostAsync(
            "/api/jobs",
            new
            {
                kind = "http",
                args = new { url = $"{hook.Url}/hook?token=hunter2" },
                retry = new { delay = "10ms" },
            },
            $"traceparent: 00-{Trace}-0102030405060708-01"
        );
        await api.WaitForJobAsync("succeeded", job.Id);

        // Protobuf holds a trace id as its bytes, which in this one are letters: a request, two attempts and two calls.
        var exported = await Eventually(
            () => Task.FromResult(string.Concat(collector.Requests.Select(request => request.Body))),
            spans => spans.Split("abcdefghijklmnop").Length == 6
        );
        Assert.All(new[] { "POST /api/jobs", "job.queue", $"{hook.Url}/hook" }, part =>
            Assert.Contains(part, exported)
        );
        Assert.DoesNotContain("hunter2", exported);
        Assert.All(hook.Requests, request => Assert.Contains(Trace, request.Headers["traceparent"]));
        Assert.Equal(
            Trace,
            (string?)
                JsonNode.Parse(
                    server.Output.Split('\n').Single(line => line.Contains("HTTP008", StringComparison.Ordinal))
                )!["State"]!["TraceId"]
        );
    }
}
