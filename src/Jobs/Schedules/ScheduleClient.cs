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
    public Task<ScheduleRow?> FindAsync(string id) => ScheduleStore.FindAsync(work, id);

    public async Task<ScheduleRow> RequireAsync(string id) =>
        await FindAsync(id) ?? throw TandemException.NotFound("schedule", id);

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

        var (masked, sealedDefinition) = vault.Reseal(TandemJson.Write(definition), JsonOf(await FindAsync(id)));
        var firstRunAt = await NextTickAsync(definition);
        var row = new NewSchedule(
            id,
            masked,
            sealedDefinition,
            definition.DescribeTiming(),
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

    /// <summary>Undoes what a reply has changed in a definition that is sent back: it masks secrets, and spells out defaults.</summary>
    /// <param name="definition">The body of a PUT.</param>
    /// <param name="stored">What it is to replace.</param>
    /// <param name="isFromReply">The body has members that only a reply has, so its dialect need not be a choice.</param>
    public ScheduleDefinition Restore(ScheduleDefinition definition, ScheduleRow? stored, bool isFromReply)
    {
        if (stored is null)
        {
            return vault.Unmask(definition, null);
        }

        var before = TandemJson.Read<ScheduleDefinition>(stored.Definition);
        var shown = new Timetable(before, stored.NextRunAt);

        // Another spelling of the same timing would make an interval count from now.
        var isZoneImplied = shown.ZoneName == "UTC" || definition.Cron == before.Cron;
        if (before.TimeZone is null && definition.TimeZone == shown.ZoneName && isZoneImplied)
        {
            definition = definition with { TimeZone = null };
        }

        // A dialect that was chosen would silence the warnings about other readings.
        var isDefaultDialect = shown.Dialect == CronDialect.Hangfire && definition.Dialect == CronDialect.Hangfire;
        if (isFromReply && before.Dialect is null && isDefaultDialect)
        {
            definition = definition with { Dialect = null };
        }

        return vault.Unmask(definition, JsonOf(stored));
    }

    private static SealedJson? JsonOf(ScheduleRow? row) =>
        row is null ? null : new SealedJson(row.Definition, row.SealedDefinition);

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
