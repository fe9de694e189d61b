using System.Runtime.InteropServices;

namespace Tandem.Host;

internal static class BulkRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var bulk = app.MapGroup("/api").WithTags("Jobs");
        bulk.MapPost("/jobs/bulk", PostAsync)
            .Needs(Permissions.JobsWrite)
            .WithMetadata(new BulkRoute())
            .Answers(202)
            .WithSummary("Enqueue a batch of jobs, all or none, with a follow-up");
        bulk.MapGet("/batches/{id}", GetAsync).Needs(Permissions.JobsRead).WithSummary("Count a batch's jobs by state");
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
        var errors = new FieldErrors();
        var prepared = new NewJob[requests.Count];
        for (var index = 0; index < prepared.Length; index++)
        {
            try
            {
                prepared[index] = Prepare(requests[index], $"jobs.{index}");
            }
            catch (TandemException exception)
            {
                exception.Data[nameof(Problem.Index)] = index;
                throw;
            }
        }

        var followUp = then is null ? null : Prepare(then, "then");
        var (batch, standIns) = await jobs.InsertBatchAsync(prepared, followUp);
        await access.RequireReferencesAsync(
            caller,
            work,
            followUp is null ? prepared : prepared.Append(followUp),
            standIns
        );
        return new(
            new(Numbers.Text(batch.Id), batch.JobIds.SelectArray(Numbers.Text), Text(batch.ThenId)),
            StatusCodes.Status202Accepted
        )
        {
            Location = $"/api/batches/{batch.Id}",
        };

        // No job is larger than one that comes alone, since every worker must be able to hold it.
        NewJob Prepare(JobRequest request, string field) =>
            request.Args is { } args && JsonMarshal.GetRawUtf8Value(args).Length > limits.BodyBytes
                ? throw Limits.Exceeded(
                    ErrorCodes.TooLarge,
                    $"The size in bytes of {field}.args",
                    limits.BodyBytes,
                    nameof(Limits.BodyBytes)
                )
                : JobRoutes.Prepare(request, caller, factory, errors.Under(field));
    }

    private static async Task<Reply<Batch>> GetAsync(string id, Caller caller, Database database)
    {
        var batch = await JobStore.FindBatchAsync(database, Numbers.ParseId(id) ?? 0)
            ?? throw TandemException.NotFound("batch", id);
        var rows = await JobStore.CountBatchAsync(database, batch.Id);
        foreach (var count in rows)
        {
            JobAccess.RequireQueue(caller, Permissions.JobsRead, count.Queue, "each job of this batch");
        }

        // Of a follow-up in a queue that the caller cannot read, not even the id is shown.
        var followUp = batch.ThenJobId is { } thenId ? await JobStore.FindAsync(database, thenId) : null;
        var showsFollowUp = followUp is null || caller.Has(Permissions.JobsRead, followUp.Queue);
        var counts = JobStates.Count(rows.Select(count => (count.State, count.Jobs)));
        return new Batch(
            Numbers.Text(batch.Id),
            counts.Values.Sum(),
            counts,
            showsFollowUp ? Text(batch.ThenJobId) : null,
            batch.CreatedAt
        );
    }

    private static string? Text(long? id) => id is null ? null : Numbers.Text(id.Value);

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
