namespace Tandem.Tests;

/// <summary>
/// One feature's part of the upgrade test: what a release is made to store, and what must come of it in this build.
/// The checks of all features run side by side, so each keeps to its own names and queues.
/// </summary>
internal abstract class StoredFeature(UpgradeScene scene)
{
    protected Release Release => scene.Release;

    protected TestDatabase Database => scene.Database;

    protected OutsideWorld Outside => scene.Outside;

    public static StoredFeature[] All(UpgradeScene scene) =>
        [
            new StoredErrors(scene),
            new StoredJobs(scene),
            new StoredSchedules(scene),
            new StoredPolls(scene),
            new StoredEvents(scene),
            new StoredState(scene),
            new StoredComponents(scene),
            new StoredAccess(scene),
        ];

    /// <summary>Runs on a node of the release that has both roles.</summary>
    public abstract Task WriteAsync(ApiClient api);

    /// <summary>Runs on that node once every feature has written, so it may pause Tandem's own queues.</summary>
    public virtual Task LeaveUnfinishedAsync(ApiClient api) => Task.CompletedTask;

    /// <summary>Runs last, on a node of the release that has no workers.</summary>
    public virtual Task WriteWithoutWorkersAsync(ApiClient api) => Task.CompletedTask;

    /// <summary>Runs on a node of this build.</summary>
    public abstract Task CheckAsync(ApiClient api);

    protected static async Task PauseAsync(ApiClient api, string queue) =>
        (await api.PostAsync($"/api/queues/{queue}/pause")).AssertStatus(200);

    protected static async Task ResumeAsync(ApiClient api, string queue)
    {
        Assert.Equal("true", (await api.GetAsync($"/api/queues/{queue}"))["paused"]);
        (await api.PostAsync($"/api/queues/{queue}/resume")).AssertStatus(200);
    }

    /// <summary>A job whose header and URL hold credentials, so that it is stored sealed.</summary>
    protected static object Webhook(string path, string queue = "default") =>
        new
        {
            kind = "http",
            queue,
            args = new
            {
                url = $"{OutsideWorld.Url}{path}?token=not-a-secret",
                headers = new { Authorization = OutsideWorld.Credential },
            },
        };

    protected static void AssertUnsealed(ReceivedRequest webhook)
    {
        Assert.Equal(OutsideWorld.Credential, webhook.Headers["Authorization"]);
        Assert.Equal("not-a-secret", webhook.Query["token"]);
    }

    /// <summary>Waits for a job that the release enqueued by itself, and returns its id.</summary>
    protected static async Task<string> FindJobAsync(ApiClient api, string query)
    {
        var page = await Eventually(() => api.GetAsync($"/api/jobs?{query}"), page => page.Items.Count > 0, query);
        return page["items.0.id"]!;
    }

    /// <summary>Keeps a value for the check, as a client would.</summary>
    protected void Keep(string name, string? value)
    {
        Assert.NotNull(value);
        scene.Notes[$"{GetType().Name}.{name}"] = value;
    }

    protected string Kept(string name) => (string)scene.Notes[$"{GetType().Name}.{name}"]!;

    /// <summary>Keeps a reply, to which a later build may only add.</summary>
    protected async Task KeepReplyAsync(ApiClient api, string path) =>
        scene.Notes[$"GET {path}"] = (await api.GetAsync(path)).AssertStatus(200).Json.DeepClone();

    /// <summary>Compares with the kept reply, apart from times, which the restore has moved.</summary>
    protected async Task AssertSameReplyAsync(ApiClient api, string path, params string[] ignoring)
    {
        var current = (await api.GetAsync(path)).AssertStatus(200).Json;
        var actual = Leaves(current).ToDictionary(leaf => leaf.GetPath(), leaf => leaf.ToJsonString());
        foreach (var leaf in Leaves(scene.Notes[$"GET {path}"]!.DeepClone()))
        {
            var member = leaf.GetPath();
            var isTime = member.EndsWith("At", StringComparison.Ordinal);
            if (!isTime && !ignoring.Any(name => member.Contains(name, StringComparison.Ordinal)))
            {
                var found = actual.GetValueOrDefault(member);
                Assert.True(leaf.ToJsonString() == found, $"GET {path}: {member} was {leaf}, and is {found}.");
            }
        }
    }

    private static IEnumerable<JsonNode> Leaves(JsonNode? node) =>
        node switch
        {
            null => [],
            JsonObject members => members.SelectMany(member => Leaves(member.Value)),
            JsonArray items => items.SelectMany(Leaves),
            _ => [node],
        };
}
