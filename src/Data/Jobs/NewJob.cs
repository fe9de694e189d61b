namespace Tandem.Data;

/// <summary>A checked job, ready to be inserted.</summary>
internal sealed record NewJob
{
    public required string Kind { get; init; }

    public required string Queue { get; init; }

    /// <summary>Hangfire's description of the method to call.</summary>
    public required string Invocation { get; init; }

    /// <summary>The method's arguments in Hangfire's format.</summary>
    public required string Arguments { get; init; }

    /// <summary>The real arguments, encrypted, if <see cref="Arguments"/> has masked secrets.</summary>
    public string? SealedArgs { get; init; }

    public int Priority { get; init; }

    public DateTime? RunAt { get; init; }

    public TimeSpan? Delay { get; init; }

    public string? UniqueKey { get; init; }

    /// <summary>The job's batch has reserved <see cref="UniqueKey"/> for all its jobs.</summary>
    public bool SharesBatchKey { get; init; }

    public string? KeyToReserve => SharesBatchKey ? null : UniqueKey;

    public string? ConcurrencyKey { get; init; }

    /// <summary>The ids of the job's parents, which must all succeed before it runs.</summary>
    public IReadOnlyList<long> After { get; init; } = [];

    public long? BatchId { get; init; }

    /// <summary>The tags, one to a line. Null if there are none.</summary>
    public string? TagLines { get; init; }

    /// <summary>The trace of whatever has enqueued the job.</summary>
    public string? TraceId { get; init; }
}
