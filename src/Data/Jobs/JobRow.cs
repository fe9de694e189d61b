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
    string? SealedArgs
)
{
    public JobSubject Subject => new(Kind, Queue, Arguments, SealedArgs);
}
