namespace Tandem.Host;

/// <summary>The routes under <c>/api/jobs</c>. <see cref="JobAccess"/> says who may do what.</summary>
internal static class JobRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var jobs = app.MapGroup("/api/jobs").WithTags("Jobs").RequirePermission(Permissions.JobsWrite);
        jobs.MapPost("", PostAsync)
            .ProducesStatuses(202, 200)
            .WithSummary("Enqueue a job, or get the unfinished one with its unique key");
        jobs.MapGet("", ListAsync).RequirePermission(Permissions.JobsRead).WithSummary("List jobs, newest first");
        jobs.MapGet("/{id}", GetAsync)
            .RequirePermission(Permissions.JobsRead)
            .WithSummary("Read a job with its attempts");
        jobs.MapPost("/{id}/cancel", CancelAsync).WithSummary("Cancel an unfinished job, on whichever node it runs");
        jobs.MapPost("/{id}/retry", RetryAsync).WithSummary("Queue a failed or cancelled job again");
    }

    // Also serves a job that is one operation of a request to /api/batch.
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
        var results = await jobs.InsertAsync([job]);
        var (id, isNew, createdAt) = results[0];
        await access.RequireReferencesAsync(caller, work, [job], standIns: isNew ? [] : [id]);

        var row =
            createdAt is null || job.After.Count > 0
                ? await jobs.RequireRowAsync(id)
                : JobRow.Of(job, id, createdAt.Value);
        var shown = access.Show(caller, row);
        var status = isNew ? StatusCodes.Status202Accepted : StatusCodes.Status200OK;
        return new Reply<JobInfo>(shown, status) { Location = $"/api/jobs/{id}" };
    }

    // Checks a job, and that the caller may enqueue it.
    public static NewJob Prepare(JobRequest request, Caller caller, JobFactory factory, FieldErrors errors)
    {
        caller.Require(Permissions.JobsWrite);
        if (request.Args is { } json)
        {
            MaskedInput.Refuse(json, errors.Under("args"));
        }

        var (job, args) = factory.CreateWithArgs(request, fromRest: true, errors);
        caller.Require(Permissions.JobsWrite, job.Queue);
        if (args is EventJob published)
        {
            caller.Require(Permissions.EventsWrite, published.Name);
        }

        return job;
    }

    // Text that is no id stands for a batch that does not exist.
    public static long ParseBatchId(string text) => Numbers.ParseId(text) ?? 0;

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
        string? status,
        [AsParameters] Paging paging,
        Caller caller,
        JobAccess access,
        JobReader jobs
    )
    {
        var wantedState = QueryParameters.Parse(nameof(state), state, EnumNames.Parse<JobState>);
        if (QueryParameters.Parse(nameof(status), status, EnumNames.Parse<JobState>) is { } wantedStatus)
        {
            if (wantedState is not null && wantedState != wantedStatus)
            {
                throw FieldErrors.Single(nameof(status), "This is another name for state. Give one of them.");
            }

            wantedState = wantedStatus;
        }

        var filter = new JobFilter(
            Queue: QueryParameters.TrimOrNull(queue),
            Kind: QueryParameters.TrimOrNull(kind),
            State: wantedState is null ? null : JobStates.HangfireName(wantedState.Value),
            BatchId: QueryParameters.TrimOrNull(batch) is { } batchId ? ParseBatchId(batchId) : null
        );

        var page = await jobs.ListAsync(filter, caller.PatternsOf(Permissions.JobsRead), paging);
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

        var cancelled = await jobs.CancelRowAsync(job.Id);
        return access.Show(caller, cancelled);
    }

    private static async Task<Reply<JobInfo>> RetryAsync(string id, Caller caller, JobAccess access, JobClient jobs)
    {
        var job = await RequireAsync(id, jobs);
        access.RequireControl(caller, job.Subject, "this job");

        var retried = await jobs.RetryRowAsync(job.Id, mayNameQueue: queue => caller.Has(Permissions.JobsWrite, queue));
        return access.Show(caller, retried);
    }

    private static Task<JobRow> RequireAsync(string id, JobClient jobs)
    {
        var jobId = Numbers.ParseId(id) ?? throw TandemException.NotFound("job", id);
        return jobs.RequireRowAsync(jobId);
    }
}
