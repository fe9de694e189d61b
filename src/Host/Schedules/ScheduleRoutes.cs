using Microsoft.AspNetCore.Http.HttpResults;

namespace Tandem.Host;

/// <summary>The routes of schedules. Reading or running one needs the permission on its job's queue.</summary>
internal static class ScheduleRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var group = app.MapGroup("/api/schedules").WithTags("Schedules").RequirePermission(Permissions.Admin);
        group.MapGet("", ListAsync).RequirePermission(Permissions.JobsRead).WithSummary("List schedules");
        group
            .MapGet("/{id}", GetAsync)
            .RequirePermission(Permissions.JobsRead)
            .WithMetadata(new ConditionalRoute())
            .WithSummary("Read a schedule with its next five ticks");
        group.MapPut("/{id}", PutAsync).ProducesStatuses(200, 201).WithSummary("Define a schedule");
        group.MapDelete("/{id}", DeleteAsync).WithSummary("Delete a schedule");
        group
            .MapPost("/{id}/run", RunAsync)
            .RequirePermission(Permissions.JobsWrite)
            .ProducesStatuses(202)
            .WithSummary("Enqueue a schedule's job now");
        group
            .MapPost("/{id}/pause", (string id, ISchedules schedules, ScheduleClient client) =>
                SetPausedAsync(id, paused: true, schedules, client)
            )
            .WithSummary("Pause a schedule");
        group
            .MapPost("/{id}/resume", (string id, ISchedules schedules, ScheduleClient client) =>
                SetPausedAsync(id, paused: false, schedules, client)
            )
            .WithSummary("Resume a schedule");
    }

    private static async Task<Reply<Page<ScheduleView>>> ListAsync(
        [AsParameters] Paging paging,
        Caller caller,
        ScheduleAccess access,
        ScheduleReader reader
    )
    {
        var now = await reader.NowAsync();
        var rows = await reader.ListAsync(caller.PatternsOf(Permissions.JobsRead), paging);
        return rows.Select(row => access.Show(caller, row, now));
    }

    private static async Task<Reply<ScheduleView>> GetAsync(
        string id,
        string? from,
        Caller caller,
        ScheduleAccess access,
        ScheduleReader reader
    )
    {
        var row = await reader.RequireAsync(id);
        JobAccess.RequireQueue(caller, Permissions.JobsRead, row.Queue, "this schedule");

        var ticksFrom = QueryParameters.Parse(nameof(from), from, Instants.Parse)?.UtcDateTime
            ?? await reader.NowAsync();
        return new Reply<ScheduleView>(access.Show(caller, row, ticksFrom)) { ETag = TagOf(row) };
    }

    private static async Task<Reply<ScheduleView>> PutAsync(
        string id,
        DefinitionBody<ScheduleDefinition, ScheduleView> body,
        DefinitionGuard guard,
        ScheduleClient client
    )
    {
        await CheckConditionAsync(id, guard, client);
        var definition = client.Restore(body.Value, await client.FindAsync(id), isFromReply: body.Has("next"));
        var isNew = await client.SaveAsync(id, definition, ScheduleSource.Rest, new FieldErrors());
        return await ReplyAfterChangeAsync(id, client, isNew);
    }

    private static async Task<NoContent> DeleteAsync(
        string id,
        DefinitionGuard guard,
        ISchedules schedules,
        ScheduleClient client
    )
    {
        await CheckConditionAsync(id, guard, client);
        if (!await schedules.DeleteAsync(id))
        {
            throw TandemException.NotFound("schedule", id);
        }

        return TypedResults.NoContent();
    }

    private static async Task<Reply<JobInfo>> RunAsync(
        string id,
        Caller caller,
        JobAccess access,
        ScheduleClient client,
        JobClient jobs,
        UnitOfWork work
    )
    {
        var schedule = await client.RequireAsync(id);
        JobAccess.RequireQueue(caller, Permissions.JobsWrite, schedule.Queue, "this schedule");

        var job = client.CreateJob(schedule);
        var subject = new JobSubject(job.Kind, job.Queue, job.Arguments, job.SealedArgs);
        access.RequireControl(caller, subject, "this schedule's job");

        // With a unique key, the run may yield a job that exists already, which the caller must be allowed too.
        var inserted = await client.RunAsync(id, job);
        await access.RequireReferencesAsync(caller, work, [job], inserted.IsNew ? [] : [inserted.Id]);

        var shown = access.Show(caller, await jobs.RequireRowAsync(inserted.Id));
        return new Reply<JobInfo>(shown, StatusCodes.Status202Accepted) { Location = $"/api/jobs/{inserted.Id}" };
    }

    private static async Task<Reply<ScheduleView>> SetPausedAsync(
        string id,
        bool paused,
        ISchedules schedules,
        ScheduleClient client
    )
    {
        await schedules.SetPausedAsync(id, paused);
        return await ReplyAfterChangeAsync(id, client, isNew: false);
    }

    // The client reads in the request's unit of work, and so sees the change before it is committed.
    private static async Task<Reply<ScheduleView>> ReplyAfterChangeAsync(string id, ScheduleClient client, bool isNew)
    {
        var row = await client.RequireAsync(id);
        return Reply.Saved(ScheduleView.Of(row, from: await client.NowAsync()), isNew) with { ETag = TagOf(row) };
    }

    private static Task CheckConditionAsync(string id, DefinitionGuard guard, ScheduleClient client) =>
        guard.CheckAsync("schedule", id, async () => await client.FindAsync(id) is { } row ? TagOf(row) : null);

    private static string TagOf(ScheduleRow row) =>
        EntityTags.OfDefinition(row.Definition, row.SealedDefinition, row.Paused);
}
