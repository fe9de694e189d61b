namespace Tandem.Host;

/// <summary>The routes under <c>/api/jobs</c>. <see cref="JobAccess"/> says who may do what.</summary>
internal static class JobRoutes
{
    private static readonly TimeSpan MaxWait = TimeSpan.FromMinutes(5);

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
        jobs.MapPost("/{id}/run", RunAsync).WithSummary("Queue a scheduled job now");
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

    private static async Task<Reply<JobPage>> ListAsync(
        [AsParameters] JobQuery query,
        [AsParameters] Paging paging,
        Caller caller,
        JobSearch search
    ) => await search.ListAsync(query.ToCriteria(), caller, paging);

    private static async Task<Reply<JobInfo>> GetAsync(
        string id,
        string? wait,
        HttpContext context,
        JobAccess access,
        JobClient jobs,
        JobReader reader
    )
    {
        var timeout = QueryParameters.Parse(nameof(wait), wait, Durations.Parse);
        if (Durations.FindRangeError(timeout, TimeSpan.Zero, MaxWait) is { } error)
        {
            throw FieldErrors.Single(nameof(wait), error);
        }

        var caller = Caller.Of(context);
        var job = await RequireAsync(id, jobs);
        if (!access.IsOwnSweep(caller, job))
        {
            JobAccess.RequireQueue(caller, Permissions.JobsRead, job.Queue, "this job");
        }

        return access.Show(
            caller,
            timeout is null ? job : await reader.WaitForEndAsync(job, timeout.Value, context.RequestAborted)
        );
    }

    private static async Task<Reply<JobInfo>> CancelAsync(string id, Caller caller, JobAccess access, JobClient jobs)
    {
        var job = await RequireAsync(id, jobs);
        if (!access.IsOwnSweep(caller, job))
        {
            access.RequireControl(caller, job.Subject, "this job");
        }

        var cancelled = await jobs.CancelRowAsync(job.Id);
        return access.Show(caller, cancelled);
    }

    private static async Task<Reply<JobInfo>> RunAsync(string id, Caller caller, JobAccess access, JobClient jobs)
    {
        var job = await RequireAsync(id, jobs);
        access.RequireControl(caller, job.Subject, "this job");
        return access.Show(caller, await jobs.RunNowAsync(job.Id));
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
