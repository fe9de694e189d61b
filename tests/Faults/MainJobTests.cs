namespace Tandem.Tests;

/// <summary>The server as a new user meets it: an empty folder, no connection string, and a kill in the middle.</summary>
public sealed class MainJobTests
{
    [Fact]
    public async Task The_main_job_runs_end_to_end_and_survives_kill_9()
    {
        using var folder = new TempFolder();
        await using var shipping = await TargetServer.StartAsync(number => number == 1 ? 500 : 200);
        await using var broken = await TargetServer.StartAsync(_ => 500);
        await using var prices = await TargetServer.StartAsync(
            (context, number) => context.Response.WriteAsJsonAsync(new { number })
        );
        await File.WriteAllTextAsync(
            folder["appsettings.json"],
            """{"Tandem": {"Outbound": {"Allow": ["127.0.0.1"]}}}"""
        );

        // Stops the cluster if the test fails half way.
        using var janitor = new Janitor(folder[".data"]);
        await using var first = new AppProcess(AppProcess.Server, folder.Path);
        await first.WaitUntilReadyAsync();
        var key = (await File.ReadAllTextAsync(folder[".data/admin.key"])).Trim();
        var api = await first.WaitUntilReadyAsync(key);
        Assert.Contains(Path.Combine(".data", "admin.key"), first.Output);
        Assert.DoesNotContain(key, first.Output);
        if (!OperatingSystem.IsWindows())
        {
            Assert.Equal(
                UnixFileMode.UserRead | UnixFileMode.UserWrite,
                File.GetUnixFileMode(folder[".data/admin.key"])
            );
        }

        var batch = await api.PostAsync(
            "/api/batch",
            $$$$"""
            {"operations": [
                {"state": {"key": "stock", "action": "decrement", "path": "widgets", "value": 1}},
                {"event": {"name": "order:placed", "data": {"id": 12}}},
                {"job": {"kind": "http", "args": {"url": "{{{{shipping.Url}}}}", "body": {"id": 12}} }}]}
            """
        );
        var shipped = await api.WaitForJobAsync("succeeded", batch.AssertStatus(200)["results.2.id"]!);
        Assert.Equal(
            ("failed", "HTTP008", "succeeded"),
            (shipped["attempts.0.state"], shipped["attempts.0.error.code"], shipped["attempts.1.state"])
        );
        Assert.Equal("""{"id":12}""", shipping.Requests[1].Body);
        Assert.True(shipping.Requests[1].At - shipping.Requests[0].At >= TimeSpan.FromMilliseconds(500));

        (
            await api.PutAsync("/api/polls/prices", new { http = new { url = prices.Url }, interval = "1s" })
        ).AssertStatus(201);
        await Eventually(() => api.GetAsync("/poll/prices"), value => value["number"] is not (null or "1"));

        await api.EnqueueAsync(
            new
            {
                kind = "http",
                args = new { url = broken.Url },
                retry = new { maxAttempts = 3, delay = "50ms" },
            }
        );
        var patterns = await api.WaitForErrorPatternsAsync(all => all.Any(pattern => (int)pattern!["count"]! == 3));
        Assert.Single(patterns.Items, pattern =>
            pattern!["title"]!.ToString().Contains(broken.Url, StringComparison.Ordinal)
        );
        Assert.NotEmpty((await api.GetAsync("/api/jobs?queue=errors&state=succeeded")).Items);
        Assert.Contains("admin", (await AppProcess.RunAsync(AppProcess.Server, folder.Path, "keys", "list")).Output);
        var later = await api.EnqueueAsync(new { kind = "noop", delay = "2s" });

        await first.KillAsync();
        await using var second = new AppProcess(AppProcess.Server, folder.Path);
        api = await second.WaitUntilReadyAsync(key);

        Assert.Equal("""{"widgets":-1}""", (await api.GetAsync("/api/state/stock")).Text);
        Assert.Equal("12", (await api.GetAsync("/api/events?name=order:*"))["items.0.data.id"]);
        Assert.Equal(shipped.Text, (await api.GetJobAsync(shipped.Id)).Text);
        Assert.Equal(patterns.Text, (await api.GetAsync("/api/errors/patterns")).Text);
        await api.WaitForJobAsync("succeeded", later);
        var polled = (await api.GetAsync("/poll/prices")).AssertStatus(200).Text;
        await Eventually(() => api.GetAsync("/poll/prices"), value => value.Text != polled);

        Assert.Equal(0, await second.TerminateAsync());
        Assert.Null(Postmaster.Read(folder[".data/postgres/data"]));
    }

    private sealed class Janitor(string dataDirectory) : IDisposable
    {
        public void Dispose()
        {
            using var cluster = new PrivateCluster(dataDirectory);
            if (Postmaster.Read(Path.Combine(cluster.Directory, "data")) is not null)
            {
                cluster.Stop("immediate");
            }
        }
    }
}
