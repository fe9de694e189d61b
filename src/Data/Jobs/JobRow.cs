namespace Tandem.Data;

/// <summary>A job with its history, which is a JSON array of its Hangfire states, oldest first.</summary>
internal sealed record JobRow(
    long Id,
    string Kind,
    string Queue,
    int Priority,
    string? UniqueKey,
    string? ConcurrencyKey,
    long? BatchId,
    string? Progress,
    string State,
    string Arguments,
    DateTime CreatedAt,
    DateTime? RunAt,
    string History,
    string? SealedArgs,
    string? TagLines
)
{
    public JobSubject Subject => new(Kind, Queue, Arguments, SealedArgs);

    /// <summary>The row that <see cref="JobBuffer"/> makes of a job without parents, apart from its history.</summary>
    public static JobRow Of(NewJob job, long id, DateTime createdAt)
    {
        // PostgreSQL keeps microseconds.
        var due = job.RunAt ?? (createdAt + job.Delay) ?? createdAt;
        due = due.AddTicks(-(due.Ticks % TimeSpan.TicksPerMicrosecond));
        var isScheduled = due > createdAt;
        return new JobRow(
            id,
            job.Kind,
            job.Queue,
            job.Priority,
            job.UniqueKey,
            job.ConcurrencyKey,
            job.BatchId,
            Progress: null,
            isScheduled ? "Scheduled" : "Enqueued",
            job.Arguments,
            createdAt,
            RunAt: isScheduled ? due : null,
            History: "[]",
            job.SealedArgs,
            job.TagLines
        );
    }
}
