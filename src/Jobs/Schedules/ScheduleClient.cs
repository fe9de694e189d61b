namespace Tandem.Jobs;

internal sealed class ScheduleClient(
    UnitOfWork work,
    JobClient jobs,
    JobFactory factory,
    JobKinds kinds,
    SecretVault vault,
    DeclaredSchedules declared,
    ValueJson values
) : ISchedules
{
    public static async Task<ScheduleRow> RequireAsync(ISqlSession session, string id) =>
        (await ScheduleStore.ListAsync(session, id, ["*"], new(Limit: 1))).Items is [var row]
            ? row
            : throw TandemException.NotFound("schedule", id);

    public Task SaveAsync(string id, Schedule schedule, object args) =>
        SaveAsync(id, ScheduleDefinition.From(schedule, args, kinds, values), ScheduleSource.Library, new());

    /// <summary>Returns true if the schedule is new.</summary>
    public async Task<bool> SaveAsync(
        string id,
        ScheduleDefinition definition,
        ScheduleSource source,
        FieldErrors errors
    )
    {
        if (source != ScheduleSource.Declaration)
        {
            RefuseIfDeclared(id);
        }

        errors.Add("id", Names.Problem(id));
        var job = definition.Check(factory, source == ScheduleSource.Rest, errors);
        var (visible, sealedDefinition) = vault.Seal(TandemJson.Write(definition));
        var timing = TandemJson.Write(
            new
            {
                definition.Cron,
                definition.Every,
                definition.TimeZone,
            }
        );
        return await ScheduleStore.SaveAsync(
            work,
            new(
                id,
                visible,
                sealedDefinition,
                timing,
                job.Queue,
                source == ScheduleSource.Declaration,
                definition.Paused,
                await FirstTickAsync(definition)
            )
        );
    }

    public Task<bool> DeleteAsync(string id)
    {
        RefuseIfDeclared(id);
        return ScheduleStore.DeleteAsync(work, id);
    }

    public async Task SetPausedAsync(string id, bool paused) =>
        await ScheduleStore.SetPausedAsync(
            work,
            id,
            paused,
            await FirstTickAsync(TandemJson.Read<ScheduleDefinition>((await RequireAsync(work, id)).Definition))
        );

    public async Task<long> RunAsync(string id) => (await RunAsync(id, JobOf(await RequireAsync(work, id)))).Id;

    public async Task<InsertedJob> RunAsync(string id, NewJob job)
    {
        var inserted = (await jobs.InsertAsync([job]))[0];
        await ScheduleStore.RecordAsync(work, [new(id, null, inserted.Id, 0)]);
        return inserted;
    }

    /// <summary>The job that a tick of the schedule enqueues.</summary>
    public NewJob JobOf(ScheduleRow row) =>
        TandemJson.Read<ScheduleDefinition>(vault.Open(row.Definition, row.SealedDefinition)).JobFor(row.Id, factory);

    /// <summary>Puts the stored values in place of the masks that a caller has read and sends back.</summary>
    public async Task<ScheduleDefinition> UnmaskAsync(string id, ScheduleDefinition given)
    {
        var stored = await ScheduleStore.ListAsync(work, id, ["*"], new(Limit: 1));
        return vault.Unmask(
            given,
            stored.Items is [var row] ? new SealedJson(row.Definition, row.SealedDefinition) : null
        );
    }

    private async Task<DateTime> FirstTickAsync(ScheduleDefinition definition)
    {
        var now = await ScheduleStore.NowAsync(work);
        return new Timetable(definition, now).After(now);
    }

    private void RefuseIfDeclared(string id)
    {
        if (declared.Contains(id))
        {
            throw new TandemException(
                ErrorCodes.Conflict,
                $"The schedule '{id}' is declared in code or settings. Change it there, or pause it."
            );
        }
    }
}
