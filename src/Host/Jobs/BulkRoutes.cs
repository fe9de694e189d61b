using System.Runtime.InteropServices;

namespace Tandem.Host;

/// <summary>The routes that enqueue a batch of jobs and report on it.</summary>
internal static class BulkRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var bulk = app.MapGroup("/api").WithTags("Jobs");
        bulk.MapPost("/jobs/bulk", PostAsync)
            .RequirePermission(Permissions.JobsWrite)
            .WithMetadata(new BulkRoute())
            .ProducesStatuses(202)
            .WithSummary("Enqueue a batch of jobs, all or none, with a follow-up");
        bulk.MapGet("/batches/{id}", GetAsync)
            .RequirePermission(Permissions.JobsRead)
            .WithSummary("Count a batch's jobs by state");
    }

    private static async Task<Reply<Enqueued>> PostAsync(
        Body<BulkRequest> body,
        Caller caller,
        JobAccess access,
        JobFactory factory,
        JobClient jobs,
        UnitOfWork work,
        Limits limits
    )
    {
        var (requests, then) = body.Value;
        var members = PrepareMembers(requests, caller, factory, limits);
        var followUp = then is null ? null : Prepare(then, "then", caller, factory, limits);

        var (batch, standIns) = await jobs.InsertBatchAsync(members, followUp);
        var requested = followUp is null ? members : members.Append(followUp);
        await access.RequireReferencesAsync(caller, work, requested, standIns);

        var enqueued = new Enqueued(
            Numbers.Format(batch.Id),
            batch.JobIds.SelectArray(Numbers.Format),
            IdText(batch.ThenId)
        );
        return new Reply<Enqueued>(enqueued, StatusCodes.Status202Accepted) { Location = $"/api/batches/{batch.Id}" };
    }

    private static async Task<Reply<Batch>> GetAsync(string id, Caller caller, JobReader jobs)
    {
        var batch = await jobs.FindBatchAsync(JobRoutes.ParseBatchId(id));
        if (batch is null)
        {
            throw TandemException.NotFound("batch", id);
        }

        var counts = await jobs.CountBatchJobsAsync(batch.Id);
        foreach (var count in counts)
        {
            JobAccess.RequireQueue(caller, Permissions.JobsRead, count.Queue, "each job of this batch");
        }

        // Of a follow-up in a queue that the caller cannot read, not even the id is shown.
        var followUp = batch.ThenJobId is { } followUpId ? await jobs.FindAsync(followUpId) : null;
        var showsFollowUp = followUp is null || caller.Has(Permissions.JobsRead, followUp.Queue);
        var thenId = showsFollowUp ? IdText(batch.ThenJobId) : null;

        var totals = JobStates.TotalByState(counts);
        return new Batch(Numbers.Format(batch.Id), totals.Values.Sum(), totals, thenId, batch.CreatedAt);
    }

    private static NewJob[] PrepareMembers(
        IReadOnlyList<JobRequest> requests,
        Caller caller,
        JobFactory factory,
        Limits limits
    )
    {
        var members = new NewJob[requests.Count];
        for (var index = 0; index < members.Length; index++)
        {
            try
            {
                members[index] = Prepare(requests[index], $"jobs.{index}", caller, factory, limits);
            }
            catch (TandemException exception)
            {
                exception.Data[nameof(Problem.Index)] = index;
                throw;
            }
        }

        return members;
    }

    private static NewJob Prepare(JobRequest request, string field, Caller caller, JobFactory factory, Limits limits)
    {
        // A bulk request may be large, but each job only as large as one that comes alone: every worker must hold it.
        if (request.Args is { } args && JsonMarshal.GetRawUtf8Value(args).Length > limits.BodyBytes)
        {
            throw Limits.Exceeded(
                ErrorCodes.TooLarge,
                $"The size in bytes of {field}.args",
                limits.BodyBytes,
                nameof(Limits.BodyBytes)
            );
        }

        return JobRoutes.Prepare(request, caller, factory, new FieldErrors().Under(field));
    }

    private static string? IdText(long? id) => id is null ? null : Numbers.Format(id.Value);

    private sealed record BulkRequest(IReadOnlyList<JobRequest> Jobs, JobRequest? Then = null);

    private sealed record Enqueued(string BatchId, IReadOnlyList<string> Ids, string? ThenId);

    private sealed record Batch(
        string Id,
        long Total,
        Dictionary<string, long> Counts,
        string? ThenId,
        DateTime CreatedAt
    );
}
