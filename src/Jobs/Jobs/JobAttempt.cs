namespace Tandem.Jobs;

/// <summary>One run of a job.</summary>
/// <param name="Number">Its place among the job's attempts, from 1.</param>
/// <param name="State">How it ended. <see cref="JobState.Queued"/> means that it was interrupted and the job handed back.</param>
/// <param name="Worker">The Hangfire server that ran it.</param>
/// <param name="StartedAt">When it started.</param>
/// <param name="FinishedAt">When it ended.</param>
/// <param name="Error">Why it failed.</param>
public sealed record JobAttempt(
    int Number,
    JobState State,
    string? Worker,
    DateTimeOffset StartedAt,
    DateTimeOffset? FinishedAt = null,
    ErrorSummary? Error = null
);
