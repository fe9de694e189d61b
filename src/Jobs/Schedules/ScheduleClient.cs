namespace Tandem.Jobs;

/// <summary>Defines, pauses and runs schedules in the scope's unit of work, for the app and for the routes.</summary>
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
    public async Task<ScheduleRow> RequireAsync(string id) =>
        await ScheduleStore.FindAsync(work, id) ?? throw TandemException.NotFound("schedule", id);

    /// <summary>The time by the database's clock.</summary>
    public Task<DateTime> NowAsync() => ScheduleStore.NowAsync(work);

    public Task SaveAsync(string id, Schedule schedule, object args)
    {
        var definition = ScheduleDefinition.From(schedule, args, kinds, values);
        return SaveAsync(id, definition, ScheduleSource.Library, new FieldErrors());
    }

    /// <summary>Returns true if the schedule is new.</summary>
    public async Task<bool> SaveAsync(
        string id,
        ScheduleDefinition definition,
        ScheduleSource source,
        FieldErrors errors
    )
    {
        var isDeclared = source == ScheduleSource.Declaration;
        if (!isDeclared)
        {
            RefuseIfDeclared(id);
        }

        errors.Add("id", Names.FindNameError(id));
        var job = definition.Check(factory, fromRest: source == ScheduleSource.Rest, errors);

        var (masked, sealedDefinition) = vault.Seal(TandemJson.Write(definition));
        var timing = TandemJson.Write(
            new
            {
                definition.Cron,
                definition.Every,
                definition.TimeZone,
            }
        );
        var firstRunAt = await NextTickAsync(definition);
        var row = new NewSchedule(
            id,
            masked,
            sealedDefinition,
            timing,
            job.Queue,
            isDeclared,
            definition.Paused,
            firstRunAt
        );
        return await ScheduleStore.SaveAsync(work, row);
    }

    public Task<bool> DeleteAsync(string id)
    {
        RefuseIfDeclared(id);
        return ScheduleStore.DeleteAsync(work, id);
    }

    public async Task SetPausedAsync(string id, bool paused)
    {
        var row = await RequireAsync(id);
        var nextRunAt = await NextTickAsync(TandemJson.Read<ScheduleDefinition>(row.Definition));
        await ScheduleStore.SetPausedAsync(work, id, paused, nextRunAt);
    }

    public async Task<long> RunAsync(string id)
    {
        var row = await RequireAsync(id);
        var inserted = await RunAsync(id, CreateJob(row));
        return inserted.Id;
    }

    /// <summary>Enqueues a job from <see cref="CreateJob"/> as the schedule's last run. The next tick stays.</summary>
    public async Task<InsertedJob> RunAsync(string id, NewJob job)
    {
        var inserted = (await jobs.InsertAsync([job]))[0];
        await ScheduleStore.RecordAsync(work, [new FiredSchedule(id, NextRunAt: null, inserted.Id, Skipped: 0)]);
        return inserted;
    }

    /// <summary>The job that a tick of the schedule enqueues.</summary>
    public NewJob CreateJob(ScheduleRow row)
    {
        var definition = TandemJson.Read<ScheduleDefinition>(vault.Open(row.Definition, row.SealedDefinition));
        return definition.CreateJob(row.Id, factory);
    }

    /// <summary>Puts the stored secrets in place of the masks that a caller has read and sends back.</summary>
    public async Task<ScheduleDefinition> UnmaskAsync(string id, ScheduleDefinition definition)
    {
        var row = await ScheduleStore.FindAsync(work, id);
        return vault.Unmask(definition, row is null ? null : new SealedJson(row.Definition, row.SealedDefinition));
    }

    private async Task<DateTime> NextTickAsync(ScheduleDefinition definition)
    {
        var now = await NowAsync();
        return new Timetable(definition, anyTick: now).After(now);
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
