namespace Tandem.Host;

/// <summary>A page of jobs. If the search has stopped early, it may be short or empty, and <c>Next</c> goes on from there.</summary>
internal sealed record JobPage(IReadOnlyList<JobInfo> Items, string? Next, bool StoppedEarly = false);
