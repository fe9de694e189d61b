namespace Tandem.Data;

/// <summary>What is recorded about a run. An outcome with nothing but its <c>Run</c> only releases the claim.</summary>
internal sealed record PollOutcome(PollRun Run)
{
    /// <summary>Null if nothing was run, or if the run's result has been recorded already.</summary>
    public TimeSpan? Duration { get; init; }

    /// <summary>False while the run goes on: a retry will follow, or the function has not returned.</summary>
    public bool ReleasesClaim { get; init; } = true;

    /// <summary>The value as JSON, or null unless it has changed.</summary>
    public string? Value { get; init; }

    public string? ValueHash { get; init; }

    /// <summary>The headers that make an HTTP poll's next request conditional, as JSON.</summary>
    public string? Validators { get; init; }

    /// <summary>Why the run failed, as JSON.</summary>
    public string? Error { get; init; }

    /// <summary>The wait after a failure. The ticks that fall within it are skipped.</summary>
    public TimeSpan Backoff { get; init; }

    /// <summary>How far all later ticks are moved.</summary>
    public TimeSpan Shift { get; init; }

    public bool DisablesPoll { get; init; }

    public bool IsSlow { get; init; }

    /// <summary>
    /// This run's job reached a node without the poll's code. The next run is therefore not a job: the node that
    /// claims it, which has the code, runs it itself.
    /// </summary>
    public bool IsHandedBack { get; init; }
}
