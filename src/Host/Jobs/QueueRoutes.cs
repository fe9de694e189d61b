using System.Text.Json;

namespace Tandem.Host;

internal static class QueueRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var queues = app.MapGroup("/api/queues").WithTags("Queues").Needs(Permissions.JobsWrite, "name");
        queues.MapGet("", ListAsync).Needs(Permissions.JobsRead).WithSummary("List queues with their counts");
        queues
            .MapGet("/{name}", (string name, Database database) => ViewAsync(name, database))
            .Needs(Permissions.JobsRead, "name")
            .WithSummary("Read a queue");
        queues.MapPut("/{name}", PutAsync).Needs(Permissions.Admin).WithSummary("Replace a queue's limits");
        queues
            .MapPost("/{name}/pause", (string name, Caller caller, IJobs jobs, UnitOfWork work) =>
                SetPausedAsync(name, true, caller, jobs, work)
            )
            .WithSummary("Start no more of a queue's jobs");
        queues
            .MapPost("/{name}/resume", (string name, Caller caller, IJobs jobs, UnitOfWork work) =>
                SetPausedAsync(name, false, caller, jobs, work)
            )
            .WithSummary("Resume a queue");
    }

    private static async Task<Reply<Page<Queue>>> ListAsync(
        [AsParameters] Paging paging,
        Caller caller,
        Database database
    )
    {
        var names = ((PageRequest)paging).Of(
            (await QueueStore.NamesAsync(database)).Where(name => caller.Has(Permissions.JobsRead, name)),
            name => name
        );
        return new Page<Queue>(await ViewAsync([.. names.Items], database), names.Next);
    }

    private static async Task<Reply<Queue>> PutAsync(
        string name,
        Body<QueueChange> body,
        Caller caller,
        IJobs jobs,
        UnitOfWork work
    )
    {
        var change = body.Value;
        if ((change.Name ?? name) != name)
        {
            throw FieldErrors.Single(nameof(name), "Must be the name in the route. A queue cannot be renamed.");
        }

        await jobs.SetQueueLimitsAsync(
            name,
            new()
            {
                Concurrency = change.Concurrency,
                PerKeyConcurrency = change.PerKeyConcurrency ?? 1,
                RateLimit = change.RateLimit,
            }
        );
        return change.Paused is { } paused
            ? await SetPausedAsync(name, paused, caller, jobs, work)
            : await ViewAsync(name, work);
    }

    private static async Task<Reply<Queue>> SetPausedAsync(
        string name,
        bool paused,
        Caller caller,
        IJobs jobs,
        UnitOfWork work
    )
    {
        JobAccess.RequirePausing(caller, name);
        await jobs.SetQueuePausedAsync(name, paused);
        return await ViewAsync(name, work);
    }

    private static async Task<Reply<Queue>> ViewAsync(string name, ISqlSession session) =>
        (await ViewAsync([name], session))[0];

    private static async Task<List<Queue>> ViewAsync(string[] names, ISqlSession session)
    {
        var counts = (await QueueStore.CountAsync(session, names)).ToLookup(
            count => count.Queue,
            count => (count.State, count.Jobs)
        );
        return (await QueueStore.SettingsAsync(session, names)).ConvertAll(row => new Queue(
            row.Name,
            row.Paused,
            row.Concurrency,
            row.PerKeyConcurrency,
            row is { RateLimit: { } limit, RatePeriod: { } period } ? new(limit, period) : null,
            JobStates.Count(counts[row.Name])
        ));
    }

    private sealed record Queue(
        string Name,
        bool Paused,
        int? Concurrency,
        int PerKeyConcurrency,
        RateLimit? RateLimit,
        Dictionary<string, long> Counts
    );

    // It takes the name and the counts too, so that what was read can be changed and sent back.
    private sealed record QueueChange(
        bool? Paused = null,
        int? Concurrency = null,
        int? PerKeyConcurrency = null,
        RateLimit? RateLimit = null,
        string? Name = null,
        JsonElement? Counts = null
    );
}
