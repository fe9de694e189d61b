namespace Tandem.Data;

/// <summary>What a run leaves behind.</summary>
internal sealed record PollOutcome(PollRun Run)
{
    /// <summary>Null if nothing was run, or if that has been recorded already.</summary>
    public TimeSpan? Duration { get; init; }

    /// <summary>False while the run goes on: a retry will follow, or the function has not returned.</summary>
    public bool Releases { get; init; } = true;

    /// <summary>Null unless it has changed.</summary>
    public string? Value { get; init; }

    public string? ValueHash { get; init; }

    public string? Validators { get; init; }

    public string? Error { get; init; }

    /// <summary>The ticks within this time are left out.</summary>
    public TimeSpan Backoff { get; init; }

    /// <summary>Moves all later ticks.</summary>
    public TimeSpan Shift { get; init; }

    public bool Stops { get; init; }

    public bool IsSlow { get; init; }

    /// <summary>The next run is not to be a job, since this one's landed on a node without the poll's code.</summary>
    public bool HandsBack { get; init; }
}
