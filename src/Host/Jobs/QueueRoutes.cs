using System.Text.Json;

namespace Tandem.Host;

/// <summary>The routes under <c>/api/queues</c>.</summary>
internal static class QueueRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var queues = app.MapGroup("/api/queues").WithTags("Queues").RequirePermission(Permissions.JobsWrite, "name");
        queues
            .MapGet("", ListAsync)
            .RequirePermission(Permissions.JobsRead)
            .WithSummary("List queues with their counts");
        queues
            .MapGet("/{name}", GetAsync)
            .RequirePermission(Permissions.JobsRead, "name")
            .WithMetadata(new ConditionalRoute())
            .WithSummary("Read a queue");
        queues.MapPut("/{name}", PutAsync).RequirePermission(Permissions.Admin).WithSummary("Replace a queue's limits");
        queues.MapPost("/{name}/pause", PauseAsync).WithSummary("Start no more of a queue's jobs");
        queues.MapPost("/{name}/resume", ResumeAsync).WithSummary("Resume a queue");
    }

    private static async Task<Reply<Page<Queue>>> ListAsync(
        [AsParameters] Paging paging,
        Caller caller,
        QueueReader queues
    )
    {
        var page = await queues.ListAsync(caller, paging);
        return page.Select(Describe);
    }

    private static async Task<Reply<Queue>> GetAsync(string name, QueueReader queues) =>
        ToReply(await queues.GetAsync(name));

    private static async Task<Reply<Queue>> PutAsync(
        string name,
        Body<QueueChange> body,
        DefinitionGuard guard,
        HttpRequest request,
        Caller caller,
        IJobs jobs,
        QueueReader queues,
        UnitOfWork work
    )
    {
        var change = body.Value;
        if (change.Name is not null && change.Name != name)
        {
            throw FieldErrors.Single(nameof(name), "Must be the name in the route. A queue cannot be renamed.");
        }

        await guard.CheckAsync("queue", name, async () =>
        {
            // Every name is a queue. To a caller who wants to be the first, one without settings counts as missing.
            var row = (await queues.GetAsync(name, work)).Settings;
            var isUntouched = row is { Paused: false, Concurrency: null, PerKeyConcurrency: 1, RateLimit: null };
            return isUntouched && request.Headers.IfNoneMatch == "*" ? null : EntityTags.OfDefinition(row);
        });

        var limits = new QueueLimits
        {
            Concurrency = change.Concurrency,
            PerKeyConcurrency = change.PerKeyConcurrency ?? 1,
            RateLimit = change.RateLimit,
        };
        await jobs.SetQueueLimitsAsync(name, limits);
        if (change.Paused is { } paused)
        {
            await SetPausedAsync(name, paused, caller, jobs);
        }

        return ToReply(await queues.GetAsync(name, work));
    }

    private static async Task<Reply<Queue>> PauseAsync(
        string name,
        Caller caller,
        IJobs jobs,
        QueueReader queues,
        UnitOfWork work
    )
    {
        await SetPausedAsync(name, paused: true, caller, jobs);
        return ToReply(await queues.GetAsync(name, work));
    }

    private static async Task<Reply<Queue>> ResumeAsync(
        string name,
        Caller caller,
        IJobs jobs,
        QueueReader queues,
        UnitOfWork work
    )
    {
        await SetPausedAsync(name, paused: false, caller, jobs);
        return ToReply(await queues.GetAsync(name, work));
    }

    private static Task SetPausedAsync(string name, bool paused, Caller caller, IJobs jobs)
    {
        JobAccess.RequirePausing(caller, name);
        return jobs.SetQueuePausedAsync(name, paused);
    }

    private static Reply<Queue> ToReply(QueueStatus queue) =>
        new(Describe(queue)) { ETag = EntityTags.OfDefinition(queue.Settings) };

    private static Queue Describe(QueueStatus queue)
    {
        var row = queue.Settings;
        RateLimit? rateLimit = null;
        if (row.RateLimit is { } limit && row.RatePeriod is { } period)
        {
            rateLimit = new RateLimit(limit, period);
        }

        return new Queue(row.Name, row.Paused, row.Concurrency, row.PerKeyConcurrency, rateLimit, queue.Counts);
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
