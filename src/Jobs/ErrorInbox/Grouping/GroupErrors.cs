namespace Tandem.Jobs;

/// <summary>The job that sorts a batch of stored error events into patterns.</summary>
[Job(Kind, Queue = "errors", Retention = "10m")]
internal sealed record GroupErrors
{
    public const string Kind = InternalKinds.GroupErrors;

    /// <summary>Callers' keys cannot hold a control character, so no job of theirs can stand in for this one.</summary>
    public const string UniqueKey = "\u0001" + Kind;
}
