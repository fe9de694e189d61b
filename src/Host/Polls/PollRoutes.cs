using Microsoft.AspNetCore.Http.HttpResults;

namespace Tandem.Host;

internal static class PollRoutes
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(5);

    public static void Map(IEndpointRouteBuilder app)
    {
        // Resolved once, so that a read needs no scope.
        var cache = new Lazy<PollCache>(app.ServiceProvider.GetRequiredService<PollCache>);
        app.MapGet("/poll/{id}", (string id, string? wait, HttpContext context) =>
                GetValueAsync(id, wait, context, cache.Value)
            )
            .WithMetadata(new Unmetered())
            .WithMetadata(new RouteAccess(null) { IsPerItem = true, AdmitsVisitors = true })
            .WithTags("Polls")
            .WithSummary("Read a poll's latest value")
            .WithDescription("Needs `polls:read`, except for a user's own binding.");

        var polls = app.MapGroup("/api/polls")
            .WithTags("Polls")
            .Needs(Permissions.PollsWrite, "id")
            .AddEndpointFilter(HideOthersBindingsAsync);
        polls.MapGet("", ListAsync).Needs(Permissions.PollsRead).WithSummary("List polls");
        polls.MapGet("/stats", GetStatisticsAsync).Needs(Permissions.PollsRead).WithSummary("Add up all polls");
        polls.MapPost("/run", RunAllAsync).Needs(Permissions.PollsWrite).WithSummary("Make all enabled polls due now");
        polls
            .MapGet("/{id}", GetAsync)
            .Needs(Permissions.PollsRead, "id")
            .WithSummary("Read a poll's definition and status");
        polls.MapPut("/{id}", PutAsync).Needs(Permissions.Admin).Answers(200, 201).WithSummary("Define an HTTP poll");
        polls.MapDelete("/{id}", DeleteAsync).Needs(Permissions.Admin).WithSummary("Delete a poll");
        polls.MapPost("/{id}/run", RunAsync).Answers(200, 202).WithSummary("Run a poll now, and wait for it");
        polls
            .MapPost("/{id}/enable", (string id, IPolls client, UnitOfWork work) =>
                SetEnabledAsync(id, true, client, work)
            )
            .WithSummary("Enable a poll");
        polls
            .MapPost("/{id}/disable", (string id, IPolls client, UnitOfWork work) =>
                SetEnabledAsync(id, false, client, work)
            )
            .WithSummary("Disable a poll");
    }

    /// <summary>To anyone but its user, a user's binding is a poll that does not exist.</summary>
    public static async ValueTask<CachedPoll> OpenAsync(string id, Caller caller, PollCache cache)
    {
        if (!PollTopics.MayBeBinding(id))
        {
            caller.Require(Permissions.PollsRead, id);
        }

        var poll = await cache.OpenAsync(id);
        if (poll.Snapshot?.Reading.Owner is { } owner)
        {
            return owner == caller.Id ? poll : throw TandemException.NotFound("poll", id);
        }

        caller.Require(Permissions.PollsRead, id);
        return poll;
    }

    private static string? ViewerOf(Caller caller) => caller.Has(Permissions.Admin) ? null : caller.Id;

    private static async ValueTask<object?> HideOthersBindingsAsync(
        EndpointFilterInvocationContext call,
        EndpointFilterDelegate next
    ) =>
        call.HttpContext.GetRouteValue("id") is string id
        && PollTopics.MayBeBinding(id)
        && ViewerOf(Caller.Of(call.HttpContext)) is { } viewer
        && (await PollStore.FindAsync(call.HttpContext.RequestServices.GetRequiredService<Database>(), id))?.Owner
            is { } owner
        && owner != viewer
            ? throw TandemException.NotFound("poll", id)
            : await next(call);

    private static async ValueTask<BareJson> GetValueAsync(
        string id,
        string? wait,
        HttpContext context,
        PollCache cache
    )
    {
        var longest = wait is null ? null : Query.Parse(nameof(wait), wait, Durations.Parse);
        var poll =
            longest > LongestWait
                ? throw FieldErrors.Single(nameof(wait), $"Must be at most {Durations.Format(LongestWait)}.")
                : await OpenAsync(id, Caller.Of(context), cache);
        var snapshot = await cache.ReadAsync(poll, context.RequestAborted);
        if (longest is not null)
        {
            snapshot = await HoldAsync(poll, longest.Value, context, cache) is { Json: not null } held
                ? held
                : snapshot;
            await context
                .RequestServices.GetRequiredService<RequestAuthorizer>()
                .RequireStillValidAsync(Caller.Of(context));
        }

        context.Response.Headers.Age = Numbers.Text(snapshot.AgeInSeconds);
        if (snapshot.Reading.LastError is not null)
        {
            context.Response.Headers["Poll-Stale"] = "true";
        }

        return new(snapshot.Json!, snapshot.ETag);
    }

    private static async Task<PollSnapshot> HoldAsync(
        CachedPoll poll,
        TimeSpan longest,
        HttpContext context,
        PollCache cache
    )
    {
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(
            context.RequestAborted,
            context.RequestServices.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping
        );
        var known = context.Request.Headers.IfNoneMatch;
        return await cache.WaitAsync(
            poll,
            snapshot => snapshot.Json is not null && !EntityTags.Matches(known, snapshot.ETag!),
            longest,
            ended.Token
        );
    }

    private static async Task<Reply<Page<Poll>>> ListAsync(
        [AsParameters] Paging paging,
        Caller caller,
        Database database
    ) =>
        (
            await PollStore.ListAsync(database, caller.PatternsOf(Permissions.PollsRead), paging, ViewerOf(caller))
        ).Select(row => new Poll(row));

    private static async Task<Reply<PollStatistics>> GetStatisticsAsync(Caller caller, PollClient client) =>
        await client.GetStatisticsAsync(caller.PatternsOf(Permissions.PollsRead), ViewerOf(caller));

    private static async Task<Reply<Triggered>> RunAllAsync(Caller caller, PollClient client) =>
        new Triggered(await client.RunAllAsync(caller.PatternsOf(Permissions.PollsWrite)));

    private static async Task<Reply<Poll>> GetAsync(string id, Database database) =>
        new Poll(await PollClient.RequireAsync(database, id));

    private static async Task<Reply<Poll>> PutAsync(
        string id,
        Body<PollDefinition> body,
        UnitOfWork work,
        PollEditor editor
    )
    {
        var isNew = await editor.SaveAsync(id, body.Value);
        return Reply.Saved(new Poll(await PollClient.RequireAsync(work, id)), isNew);
    }

    private static async Task<NoContent> DeleteAsync(string id, PollEditor editor) =>
        await editor.DeleteAsync(id) ? TypedResults.NoContent() : throw TandemException.NotFound("poll", id);

    private static async Task<Reply<Poll>> RunAsync(string id, PollClient client, CancellationToken cancellationToken)
    {
        var (row, hasRun) = await client.RunAndWaitAsync(id, cancellationToken);
        return new(new(row), hasRun ? StatusCodes.Status200OK : StatusCodes.Status202Accepted);
    }

    private static async Task<Reply<Poll>> SetEnabledAsync(string id, bool enabled, IPolls client, UnitOfWork work)
    {
        await client.SetEnabledAsync(id, enabled);
        return new Poll(await PollClient.RequireAsync(work, id));
    }

    private sealed record Triggered(int Polls);

    // Neither a query nor a binding's arguments are shown: they are the app's, and its users'.
    private sealed class Poll : PollInfo
    {
        public Poll(PollRow row)
            : base(row) =>
            Kind =
                Definition.Http is not null ? "http"
                : Definition.Sql is not null ? "sql"
                : PollTopics.MayBeBinding(row.Id) ? "closure"
                : "attribute";

        public string Kind { get; }

        public HttpSource? Http => Definition.Http;

        public TimeSpan? Timeout => Definition.Timeout;

        public RetryOverrides? Retry => Definition.Retry;

        public string? Event => Definition.Event;

        public bool StopOnError => Definition.StopOnError;
    }
}
