namespace Tandem.Tests;

[Collection(nameof(Alone))]
public sealed class RollingDeployTests
{
    [Theory]
    [MemberData(nameof(Release.Versions), MemberType = typeof(Release))]
    public async Task A_node_of_the_release_works_beside_a_new_one_and_can_restart(string version)
    {
        var isOn = Environment.GetEnvironmentVariable("TANDEM_ROLLING_DEPLOY") == "1";
        Assert.SkipUnless(isOn, "This builds the release from git history. Set TANDEM_ROLLING_DEPLOY=1 to run it.");
        var release = new Release(version);
        var oldFolder = await release.BuildAsync();
        using var newFolder = release.InstallOnCurrentLibraries();
        await using var database = await TestCluster.CreateDatabaseAsync(migrated: false);
        await using var target = await TargetServer.StartAsync();

        // Each node serves a queue of its own, so a test can choose who runs a job.
        await using var oldNode = ShopApp.Start(oldFolder, database, "old", "Jobs:Queues=old,shared,errors,polls");
        var oldApi = await oldNode.WaitUntilReadyAsync();
        oldApi.IsOfThisBuild = false;
        var earlyJob = (await oldApi.PostAsync("/shop/ship?queue=new")).AssertStatus(200).Id;
        await using var newNode = ShopApp.Start(newFolder.Path, database, "new", "Jobs:Queues=new,shared,errors,polls");
        var newApi = await newNode.WaitUntilReadyAsync();
        Assert.Equal("new", (await newApi.WaitForJobAsync("succeeded", earlyJob))["result.node"]);

        await HandOverAsync(oldApi, newApi, "new", target);
        await HandOverAsync(newApi, oldApi, "old", target);
        await ShareAQueueAsync(oldApi, newApi);

        // Whether or not this build adds a migration, the old node must meet one that it does not know.
        await database.Sql.ExecuteAsync(
            """
            INSERT INTO tandem.schema_version VALUES (999999, now(), 'From a later release');
            CREATE TABLE tandem.from_a_later_release (id bigint)
            """
        );
        Assert.Contains("unknown", await ShopApp.MigrationStatesAsync(oldFolder, database));
        Assert.Equal(0, await oldNode.TerminateAsync());
        var waitingJob = (await newApi.PostAsync("/shop/ship?queue=old")).AssertStatus(200).Id;

        await using var restartedNode = ShopApp.Start(oldFolder, database, "old", "Jobs:Queues=old");
        var restartedApi = await restartedNode.WaitUntilReadyAsync();
        restartedApi.IsOfThisBuild = false;
        Assert.Equal("old", (await restartedApi.WaitForJobAsync("succeeded", waitingJob))["result.node"]);
        await HandOverAsync(newApi, restartedApi, "old", target);
        await HandOverAsync(restartedApi, newApi, "new", target);
    }

    private static async Task HandOverAsync(ApiClient writer, ApiClient reader, string readerName, TargetServer target)
    {
        var name = $"n{Guid.NewGuid():N}";
        await HandOverJobsAsync(writer, reader, readerName, target, name);
        await HandOverValuesAsync(writer, reader, name);
    }

    private static async Task HandOverJobsAsync(
        ApiClient writer,
        ApiClient reader,
        string queue,
        TargetServer target,
        string name
    )
    {
        var typedJob = (await writer.PostAsync($"/shop/ship?queue={queue}")).AssertStatus(200).Id;
        var shipped = await writer.WaitForJobAsync("succeeded", typedJob);
        Assert.Equal("whole", shipped["result.order"]);
        Assert.Equal(queue, shipped["result.node"]);

        var args = new { url = $"{target.Url}/{name}", headers = new { Authorization = "Bearer not-a-secret" } };
        var webhook = new
        {
            kind = "http",
            queue,
            args,
        };
        await reader.WaitForJobAsync("succeeded", await writer.EnqueueAsync(webhook));

        // The other node reads these definitions, with their sealed headers.
        (await writer.PutAsync($"/api/schedules/{name}", new { every = "1h", job = webhook })).AssertStatus(201);
        await writer.WaitForJobAsync(
            "succeeded",
            (await reader.PostAsync($"/api/schedules/{name}/run")).AssertStatus(202).Id
        );
        (await writer.PutAsync($"/api/subscriptions/{name}", new { events = name, job = webhook })).AssertStatus(201);
        (await reader.GetAsync($"/api/subscriptions/{name}")).AssertStatus(200);
        await reader.PostAsync("/api/events", new { name });

        await Eventually(() => target.Requests.Count(request => request.Path == $"/{name}") == 3);
        Assert.All(target.Requests, request => Assert.Equal("Bearer not-a-secret", request.Headers["Authorization"]));
    }

    private static async Task HandOverValuesAsync(ApiClient writer, ApiClient reader, string name)
    {
        using var first = await SseClient.OpenAsync(writer, $"state:{name}");
        using var resumed = await SseClient.OpenAsync(reader, $"state:{name}", first.Cursor);
        Assert.Equal("ready", resumed.First.Kind);
        (await writer.PutAsync($"/shop/orders/{name}", null)).AssertStatus(200);
        Assert.Equal(name, (await resumed.NextAsync())["key"]);
        Assert.Equal("whole", (await reader.GetAsync($"/shop/orders/{name}")).Text);

        var key = (await writer.PostAsync("/api/keys", new { name, permissions = new[] { "state:read" } }))["key"];
        var fill = $"/api/components/cart:{name}/actions/fill";
        var filled = (await writer.WithToken(key).PostAsync(fill, null, $"Idempotency-Key: {name}")).AssertStatus(200);
        var replayed = await reader.WithToken(key).PostAsync(fill, null, $"Idempotency-Key: {name}");
        Assert.Equal("true", replayed.Header("Idempotency-Replayed"));
        Assert.Equal(filled.Text, replayed.Text);
        var cart = await reader.WithToken(key).PostAsync($"/api/components/cart:{name}/actions/check");
        Assert.Equal("whole ten-off", cart["result"]);

        var report = new
        {
            type = "TimeoutError",
            message = "No reply in 5000 ms",
            service = name,
        };
        (await writer.PostAsync("/api/errors", report)).AssertStatus(202);
        (await reader.PostAsync("/api/errors", report)).AssertStatus(202);
        var patterns = $"/api/errors/patterns?service={name}";
        await Eventually(() => reader.GetAsync(patterns), page => page["items.0.count"] == "2");

        (await writer.PostAsync("/shop/supplier")).AssertStatus(200);
        (await reader.PostAsync("/shop/supplier")).AssertStatus(200);
        await Eventually(() => reader.GetAsync("/api/boundaries"), page => NodesWithSupplier(page) == 2);
    }

    private static int NodesWithSupplier(ApiResponse boundaries) =>
        boundaries
            .Items.Where(circuit => (string?)circuit!["name"] == "supplier")
            .Sum(circuit => circuit!["nodes"]!.AsArray().Count);

    // Both nodes claim from one queue, and each job counts itself in the commit of its success.
    private static async Task ShareAQueueAsync(ApiClient oldApi, ApiClient newApi)
    {
        var jobs = Enumerable.Repeat(
            new
            {
                kind = "pack",
                queue = "shared",
                args = new { name = "shared" },
            },
            200
        );
        var batch = new { jobs, then = new { kind = "noop", queue = "shared" } };
        var replies = await Task.WhenAll(
            oldApi.PostAsync("/api/jobs/bulk", batch),
            newApi.PostAsync("/api/jobs/bulk", batch)
        );
        foreach (var reply in replies)
        {
            await newApi.WaitForJobAsync("succeeded", reply.AssertStatus(202)["thenId"]!);
        }

        Assert.Equal("400", (await oldApi.GetAsync("/api/state/packed.shared")).Text);
    }
}
