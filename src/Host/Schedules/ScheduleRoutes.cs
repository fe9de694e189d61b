using Microsoft.AspNetCore.Http.HttpResults;

namespace Tandem.Host;

/// <summary>Reading and running a schedule take the permission on the queue of its job.</summary>
internal static class ScheduleRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var schedules = app.MapGroup("/api/schedules").WithTags("Schedules").Needs(Permissions.Admin);
        schedules.MapGet("", ListAsync).Needs(Permissions.JobsRead).WithSummary("List schedules");
        schedules
            .MapGet("/{id}", GetAsync)
            .Needs(Permissions.JobsRead)
            .WithSummary("Read a schedule with its next five ticks");
        schedules.MapPut("/{id}", PutAsync).Answers(200, 201).WithSummary("Define a schedule");
        schedules.MapDelete("/{id}", DeleteAsync).WithSummary("Delete a schedule");
        schedules
            .MapPost("/{id}/run", RunAsync)
            .Needs(Permissions.JobsWrite)
            .Answers(202)
            .WithSummary("Enqueue a schedule's job now");
        schedules
            .MapPost("/{id}/pause", (string id, ISchedules client, UnitOfWork work) =>
                SetPausedAsync(id, true, client, work)
            )
            .WithSummary("Pause a schedule");
        schedules
            .MapPost("/{id}/resume", (string id, ISchedules client, UnitOfWork work) =>
                SetPausedAsync(id, false, client, work)
            )
            .WithSummary("Resume a schedule");
    }

    private static async Task<Reply<Page<ScheduleView>>> ListAsync(
        [AsParameters] Paging paging,
        Caller caller,
        ScheduleAccess access,
        Database database
    )
    {
        var now = await ScheduleStore.NowAsync(database);
        return (await ScheduleStore.ListAsync(database, null, caller.PatternsOf(Permissions.JobsRead), paging)).Select(
            row => access.Show(caller, row, now)
        );
    }

    private static async Task<Reply<ScheduleView>> GetAsync(
        string id,
        string? from,
        Caller caller,
        ScheduleAccess access,
        Database database
    )
    {
        var row = await ScheduleClient.RequireAsync(database, id);
        JobAccess.RequireQueue(caller, Permissions.JobsRead, row.Queue, "this schedule");
        return access.Show(
            caller,
            row,
            Query.Parse(nameof(from), from, Instants.Parse)?.UtcDateTime ?? await ScheduleStore.NowAsync(database)
        );
    }

    private static async Task<Reply<ScheduleView>> PutAsync(
        string id,
        Body<ScheduleDefinition> body,
        ScheduleClient client,
        UnitOfWork work
    )
    {
        var isNew = await client.SaveAsync(id, await client.UnmaskAsync(id, body.Value), ScheduleSource.Rest, new());
        return Reply.Saved(await ViewAsync(id, work), isNew);
    }

    private static async Task<NoContent> DeleteAsync(string id, ISchedules client) =>
        await client.DeleteAsync(id) ? TypedResults.NoContent() : throw TandemException.NotFound("schedule", id);

    private static async Task<Reply<JobInfo>> RunAsync(
        string id,
        Caller caller,
        JobAccess access,
        ScheduleClient client,
        JobClient jobs,
        UnitOfWork work
    )
    {
        var schedule = await ScheduleClient.RequireAsync(work, id);
        JobAccess.RequireQueue(caller, Permissions.JobsWrite, schedule.Queue, "this schedule");

        var requested = client.JobOf(schedule);
        access.RequireControl(
            caller,
            new JobSubject(requested.Kind, requested.Queue, requested.Arguments, requested.SealedArgs),
            "this schedule's job"
        );
        var inserted = await client.RunAsync(id, requested);
        await access.RequireReferencesAsync(caller, work, [requested], inserted.IsNew ? [] : [inserted.Id]);

        var shown = access.Show(caller, await jobs.RequireRowAsync(inserted.Id));
        return new(shown, StatusCodes.Status202Accepted) { Location = $"/api/jobs/{inserted.Id}" };
    }

    private static async Task<Reply<ScheduleView>> SetPausedAsync(
        string id,
        bool paused,
        ISchedules client,
        UnitOfWork work
    )
    {
        await client.SetPausedAsync(id, paused);
        return await ViewAsync(id, work);
    }

    private static async Task<ScheduleView> ViewAsync(string id, UnitOfWork work) =>
        ScheduleView.Of(await ScheduleClient.RequireAsync(work, id), await ScheduleStore.NowAsync(work));
}
