using Microsoft.AspNetCore.Http.HttpResults;

namespace Tandem.Host;

/// <summary>Serves polls' values under <c>/poll</c>, and manages polls under <c>/api/polls</c>.</summary>
internal static class PollRoutes
{
    private static readonly TimeSpan MaxWait = TimeSpan.FromMinutes(5);

    public static void Map(IEndpointRouteBuilder app)
    {
        MapValueRoute(app);
        MapManagementRoutes(app);
    }

    private static void MapValueRoute(IEndpointRouteBuilder app)
    {
        // Resolved once, so that a read needs no scope.
        var cache = new Lazy<PollCache>(app.ServiceProvider.GetRequiredService<PollCache>);
        app.MapGet("/poll/{id}", (string id, string? wait, HttpContext context) =>
                GetValueAsync(id, wait, context, cache.Value)
            )
            .WithMetadata(new ExemptFromLoadShedding(), new ConditionalRoute())
            .WithMetadata(new RouteAccess(null) { IsPerItem = true, AdmitsVisitors = true })
            .WithTags("Polls")
            .WithSummary("Read a poll's latest value")
            .WithDescription("Needs `polls:read`, except for a user's own binding.");
    }

    private static void MapManagementRoutes(IEndpointRouteBuilder app)
    {
        var polls = app.MapGroup("/api/polls")
            .WithTags("Polls")
            .RequirePermission(Permissions.PollsWrite, "id")
            .AddEndpointFilter(HideOthersBindingsAsync);
        polls.MapGet("", ListAsync).RequirePermission(Permissions.PollsRead).WithSummary("List polls");
        polls
            .MapGet("/stats", GetStatisticsAsync)
            .RequirePermission(Permissions.PollsRead)
            .WithSummary("Add up all polls");
        polls
            .MapPost("/run", RunAllAsync)
            .RequirePermission(Permissions.PollsWrite)
            .WithSummary("Make all enabled polls due now");
        polls
            .MapGet("/{id}", GetAsync)
            .RequirePermission(Permissions.PollsRead, "id")
            .WithMetadata(new ConditionalRoute())
            .WithSummary("Read a poll's definition and status");
        polls
            .MapPut("/{id}", PutAsync)
            .RequirePermission(Permissions.Admin)
            .ProducesStatuses(200, 201)
            .WithSummary("Define an HTTP poll");
        polls.MapDelete("/{id}", DeleteAsync).RequirePermission(Permissions.Admin).WithSummary("Delete a poll");
        polls.MapPost("/{id}/run", RunAsync).ProducesStatuses(200, 202).WithSummary("Run a poll now, and wait for it");
        polls
            .MapPost("/{id}/enable", (string id, IPolls client, UnitOfWork work) =>
                SetEnabledAsync(id, enabled: true, client, work)
            )
            .WithSummary("Enable a poll");
        polls
            .MapPost("/{id}/disable", (string id, IPolls client, UnitOfWork work) =>
                SetEnabledAsync(id, enabled: false, client, work)
            )
            .WithSummary("Disable a poll");
    }

    /// <summary>Answers 404 when a route's id names another user's binding, unless the caller is an admin.</summary>
    private static async ValueTask<object?> HideOthersBindingsAsync(
        EndpointFilterInvocationContext call,
        EndpointFilterDelegate next
    )
    {
        var http = call.HttpContext;
        if (http.GetRouteValue("id") is not string id || !PollAccess.MayBeBinding(id))
        {
            return await next(call);
        }

        if (PollAccess.ViewerOf(Caller.Of(http)) is { } viewer)
        {
            var owner = await http.RequestServices.GetRequiredService<PollReader>().FindOwnerAsync(id);
            if (owner is not null && owner != viewer)
            {
                throw TandemException.NotFound("poll", id);
            }
        }

        return await next(call);
    }

    private static async ValueTask<RawJsonResult> GetValueAsync(
        string id,
        string? wait,
        HttpContext context,
        PollCache cache
    )
    {
        var timeout = wait is null ? null : QueryParameters.Parse(nameof(wait), wait, Durations.Parse);
        if (timeout > MaxWait)
        {
            throw FieldErrors.Single(nameof(wait), $"Must be at most {Durations.Format(MaxWait)}.");
        }

        var poll = await PollAccess.OpenAsync(id, Caller.Of(context), cache);
        var snapshot = await cache.ReadAsync(poll, context.RequestAborted);
        if (timeout is not null)
        {
            var latest = await WaitForNewValueAsync(poll, timeout.Value, context, cache);
            if (latest.Json is not null)
            {
                snapshot = latest;
            }

            // The caller's credential may have expired or been revoked during the wait.
            var authorizer = context.RequestServices.GetRequiredService<RequestAuthorizer>();
            await authorizer.RequireStillValidAsync(Caller.Of(context));
        }

        context.Response.Headers.Age = Numbers.Format(snapshot.AgeInSeconds);
        if (snapshot.Reading.LastError is not null)
        {
            context.Response.Headers["Poll-Stale"] = "true";
        }

        return new RawJsonResult(snapshot.Json!, snapshot.ETag);
    }

    /// <summary>Holds the request until the poll has a value other than the one in <c>If-None-Match</c>.</summary>
    private static async Task<PollSnapshot> WaitForNewValueAsync(
        CachedPoll poll,
        TimeSpan timeout,
        HttpContext context,
        PollCache cache
    )
    {
        var stopping = context.RequestServices.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;
        using var abortedOrStopping = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, stopping);
        var callerTags = context.Request.Headers.IfNoneMatch;
        return await cache.WaitAsync(poll, IsNew, timeout, abortedOrStopping.Token);

        bool IsNew(PollSnapshot snapshot) =>
            snapshot.Json is not null && !EntityTags.Matches(callerTags, snapshot.ETag!);
    }

    private static async Task<Reply<Page<Poll>>> ListAsync(
        [AsParameters] Paging paging,
        Caller caller,
        PollReader reader
    )
    {
        var rows = await reader.ListAsync(
            caller.PatternsOf(Permissions.PollsRead),
            paging,
            PollAccess.ViewerOf(caller)
        );
        return rows.Select(row => new Poll(row));
    }

    private static async Task<Reply<PollStatistics>> GetStatisticsAsync(Caller caller, PollClient client) =>
        await client.GetStatisticsAsync(caller.PatternsOf(Permissions.PollsRead), PollAccess.ViewerOf(caller));

    private static async Task<Reply<Triggered>> RunAllAsync(Caller caller, PollClient client) =>
        new Triggered(await client.RunAllAsync(caller.PatternsOf(Permissions.PollsWrite)));

    private static async Task<Reply<Poll>> GetAsync(string id, PollReader reader) =>
        ToReply(await reader.RequireAsync(id));

    private static async Task<Reply<Poll>> PutAsync(
        string id,
        DefinitionBody<PollDefinition, Poll> body,
        DefinitionGuard guard,
        UnitOfWork work,
        PollEditor editor
    )
    {
        await CheckConditionAsync(id, guard, editor);
        var isNew = await editor.SaveAsync(id, body.Value, keepsPause: !body.Has("enabled"));
        return ToReply(await PollClient.RequireAsync(work, id), isNew);
    }

    private static async Task<NoContent> DeleteAsync(string id, DefinitionGuard guard, PollEditor editor)
    {
        await CheckConditionAsync(id, guard, editor);
        if (!await editor.DeleteAsync(id))
        {
            throw TandemException.NotFound("poll", id);
        }

        return TypedResults.NoContent();
    }

    private static async Task<Reply<Poll>> RunAsync(string id, PollClient client, CancellationToken cancellationToken)
    {
        var (row, hasRun) = await client.RunAndWaitAsync(id, cancellationToken);
        return new Reply<Poll>(new Poll(row), hasRun ? StatusCodes.Status200OK : StatusCodes.Status202Accepted);
    }

    private static async Task<Reply<Poll>> SetEnabledAsync(string id, bool enabled, IPolls client, UnitOfWork work)
    {
        await client.SetEnabledAsync(id, enabled);
        return ToReply(await PollClient.RequireAsync(work, id));
    }

    private static Reply<Poll> ToReply(PollRow row, bool isNew = false) =>
        Reply.Saved(new Poll(row), isNew) with
        {
            ETag = TagOf(row),
        };

    private static Task CheckConditionAsync(string id, DefinitionGuard guard, PollEditor editor) =>
        guard.CheckAsync("poll", id, async () => await editor.FindAsync(id) is { } row ? TagOf(row) : null);

    // The definition is masked, but its source's id changes with a secret too.
    private static string TagOf(PollRow row) => EntityTags.OfDefinition(row.Definition, row.Source, row.Enabled);

    private sealed record Triggered(int Polls);

    // It leaves out an SQL poll's query and a binding's arguments, which are private to the app and its users.
    private sealed class Poll : PollInfo
    {
        public Poll(PollRow row)
            : base(row) { }

        public string Kind =>
            Definition switch
            {
                { Http: not null } => "http",
                { Sql: not null } => "sql",
                _ when PollAccess.MayBeBinding(Id) => "closure",
                _ => "attribute",
            };

        public HttpSource? Http => Definition.Http;

        public TimeSpan? Timeout => Definition.Timeout;

        public RetryOverrides? Retry => Definition.Retry;

        public string? Event => Definition.Event;

        public bool StopOnError => Definition.StopOnError;
    }
}
