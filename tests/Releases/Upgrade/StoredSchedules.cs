namespace Tandem.Tests;

internal sealed class StoredSchedules(UpgradeScene scene) : StoredFeature(scene)
{
    public override async Task WriteAsync(ApiClient api)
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
        (await api.PutAsync("/api/schedules/nightly", nightly)).AssertStatus(201);
        await KeepReplyAsync(api, "/api/schedules/nightly");

        // Its first tick falls into the downtime.
        (await api.PutAsync("/api/schedules/due", new { every = "9m", job = Webhook("/schedules/due") })).AssertStatus(
            201
        );
        (await api.PostAsync("/api/schedules/declared/pause")).AssertStatus(200);

        if (Release.AllowsReservedKeys)
        {
            var job = new
            {
                kind = "noop",
                queue = "prefixed",
                uniqueKey = "tandem.my-schedule",
            };
            (await api.PutAsync("/api/schedules/prefixed", new { every = "9m", job })).AssertStatus(201);
        }
    }

    public override async Task CheckAsync(ApiClient api)
    {
        await AssertSameReplyAsync(api, "/api/schedules/nightly", "next");
        await api.WaitForJobAsync(
            "succeeded",
            (await api.PostAsync("/api/schedules/nightly/run")).AssertStatus(202).Id
        );
        AssertUnsealed(Assert.Single(Outside.RequestsTo("/schedules/nightly")));
        AssertUnsealed(Assert.Single(await Outside.WaitForAsync("/schedules/due")));

        // An operator's pause outlasts the new node's declaration.
        Assert.Equal("true", (await api.GetAsync("/api/schedules/declared"))["paused"]);
        var job = (await api.PostAsync("/api/schedules/declared/run")).AssertStatus(202).Id;
        Assert.Equal("whole", (await api.WaitForJobAsync("succeeded", job))["result.order"]);

        if (Release.AllowsReservedKeys)
        {
            await FindJobAsync(api, "queue=prefixed&state=succeeded");
        }
    }
}
