namespace Tandem.Host;

/// <summary><see cref="JobAccess"/> says who may do what.</summary>
internal static class JobRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var jobs = app.MapGroup("/api/jobs").WithTags("Jobs").Needs(Permissions.JobsWrite);
        jobs.MapPost("", PostAsync)
            .Answers(202, 200)
            .WithSummary("Enqueue a job, or get the unfinished one with its unique key");
        jobs.MapGet("", ListAsync).Needs(Permissions.JobsRead).WithSummary("List jobs, newest first");
        jobs.MapGet("/{id}", GetAsync).Needs(Permissions.JobsRead).WithSummary("Read a job with its attempts");
        jobs.MapPost("/{id}/cancel", CancelAsync).WithSummary("Cancel an unfinished job, on whichever node it runs");
        jobs.MapPost("/{id}/retry", RetryAsync).WithSummary("Queue a failed or cancelled job again");
    }

    public static async Task<Reply<JobInfo>> SubmitAsync(
        JobRequest request,
        Caller caller,
        JobAccess access,
        JobFactory factory,
        JobClient jobs,
        UnitOfWork work
    )
    {
        var job = Prepare(request, caller, factory, new FieldErrors());
        var inserted = (await jobs.InsertAsync([job]))[0];
        await access.RequireReferencesAsync(caller, work, [job], inserted.IsNew ? [] : [inserted.Id]);

        var shown = access.Show(caller, await jobs.RequireRowAsync(inserted.Id));
        return new(shown, inserted.IsNew ? StatusCodes.Status202Accepted : StatusCodes.Status200OK)
        {
            Location = $"/api/jobs/{inserted.Id}",
        };
    }

    public static NewJob Prepare(JobRequest request, Caller caller, JobFactory factory, FieldErrors errors)
    {
        caller.Require(Permissions.JobsWrite);
        if (request.Args is { } given)
        {
            MaskedInput.Refuse(given, errors.Under("args"));
        }

        var (job, args) = factory.CreateWithArgs(request, fromRest: true, errors);
        caller.Require(Permissions.JobsWrite, job.Queue);
        if (args is EventJob published)
        {
            caller.Require(Permissions.EventsWrite, published.Name);
        }

        return job;
    }

    private static Task<Reply<JobInfo>> PostAsync(
        Body<JobRequest> body,
        Caller caller,
        JobAccess access,
        JobFactory factory,
        JobClient jobs,
        UnitOfWork work
    ) => SubmitAsync(body.Value, caller, access, factory, jobs, work);

    private static async Task<Reply<Page<JobInfo>>> ListAsync(
        string? queue,
        string? state,
        string? kind,
        string? batch,
        [AsParameters] Paging paging,
        Caller caller,
        JobAccess access,
        Database database
    )
    {
        var wanted = Query.Parse(nameof(state), state, Words.Parse<JobState>);
        var filter = new JobFilter(
            Queue: Query.Text(queue),
            Kind: Query.Text(kind),
            State: wanted is null ? null : JobStates.HangfireName(wanted.Value)
        )
        {
            BatchId = Query.Text(batch) is { } id ? Numbers.ParseId(id) ?? 0 : null,
        };
        var page = await JobStore.ListAsync(database, filter, caller.PatternsOf(Permissions.JobsRead), paging);
        return page.Select(job => access.Show(caller, job));
    }

    private static async Task<Reply<JobInfo>> GetAsync(string id, Caller caller, JobAccess access, JobClient jobs)
    {
        var job = await RequireAsync(id, jobs);
        JobAccess.RequireQueue(caller, Permissions.JobsRead, job.Queue, "this job");
        return access.Show(caller, job);
    }

    private static async Task<Reply<JobInfo>> CancelAsync(string id, Caller caller, JobAccess access, JobClient jobs)
    {
        var job = await RequireAsync(id, jobs);
        access.RequireControl(caller, job.Subject, "this job");
        return access.Show(caller, await jobs.CancelRowAsync(job.Id));
    }

    private static async Task<Reply<JobInfo>> RetryAsync(string id, Caller caller, JobAccess access, JobClient jobs)
    {
        var job = await RequireAsync(id, jobs);
        access.RequireControl(caller, job.Subject, "this job");
        return access.Show(
            caller,
            await jobs.RetryRowAsync(job.Id, mayNameQueue: queue => caller.Has(Permissions.JobsWrite, queue))
        );
    }

    private static Task<JobRow> RequireAsync(string id, JobClient jobs) =>
        jobs.RequireRowAsync(Numbers.ParseId(id) ?? throw TandemException.NotFound("job", id));
}
