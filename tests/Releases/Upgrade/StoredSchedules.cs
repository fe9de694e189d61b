namespace Tandem.Tests;

internal sealed class StoredSchedules(UpgradeScene scene) : StoredFeature(scene)
{
    public override async Task WriteAsync(Api api)
    {
        var nightly = new
        {
            cron = "30 2 * * *",
            timeZone = "Europe/Berlin",
            overlap = "queue",
            misfire = "catchUp",
            paused = true,
            job = Webhook("/schedules/nightly"),
        };
        (await api.PutAsync("/api/schedules/nightly", nightly)).Is(201);
        await KeepReplyAsync(api, "/api/schedules/nightly");

        // Its first tick falls into the downtime.
        (await api.PutAsync("/api/schedules/due", new { every = "9m", job = Webhook("/schedules/due") })).Is(201);
        (await api.PostAsync("/api/schedules/declared/pause")).Is(200);

        if (Release.AllowsReservedKeys)
        {
            var job = new
            {
                kind = "noop",
                queue = "prefixed",
                uniqueKey = "tandem.my-schedule",
            };
            (await api.PutAsync("/api/schedules/prefixed", new { every = "9m", job })).Is(201);
        }
    }

    public override async Task CheckAsync(Api api)
    {
        await AssertSameReplyAsync(api, "/api/schedules/nightly", "next");
        await api.JobInAsync("succeeded", (await api.PostAsync("/api/schedules/nightly/run")).Is(202).Id);
        AssertUnsealed(Assert.Single(Outside.RequestsTo("/schedules/nightly")));
        AssertUnsealed(Assert.Single(await Outside.WaitForAsync("/schedules/due")));

        // An operator's pause outlasts the new node's declaration.
        Assert.Equal("true", (await api.GetAsync("/api/schedules/declared"))["paused"]);
        var job = (await api.PostAsync("/api/schedules/declared/run")).Is(202).Id;
        Assert.Equal("whole", (await api.JobInAsync("succeeded", job))["result.order"]);

        if (Release.AllowsReservedKeys)
        {
            await FindJobAsync(api, "queue=prefixed&state=succeeded");
        }
    }
}
