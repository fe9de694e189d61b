using Hangfire.States;

namespace Tandem.Jobs;

/// <summary>Translates between Tandem's states and Hangfire's names for them.</summary>
internal static class JobStates
{
    // In the order of JobState.
    private static readonly string[] HangfireNames =
    [
        ScheduledState.StateName,
        AwaitingState.StateName,
        EnqueuedState.StateName,
        ProcessingState.StateName,
        SucceededState.StateName,
        FailedState.StateName,
        DeletedState.StateName,
    ];

    public static string HangfireName(JobState state) => HangfireNames[(int)state];

    /// <summary>A state of the app's own making is one in which the job waits for something.</summary>
    public static JobState From(string hangfireName) =>
        Array.IndexOf(HangfireNames, hangfireName) is >= 0 and var index ? (JobState)index : JobState.Waiting;

    public static bool IsFinished(string? hangfireName) =>
        hangfireName is not null && From(hangfireName) >= JobState.Succeeded;

    public static string[] HangfireNamesOf(params JobState[] states) => states.SelectArray(HangfireName);

    public static Dictionary<string, long> Count(IEnumerable<(string HangfireName, long Jobs)> counts)
    {
        var totals = Enum.GetValues<JobState>().ToDictionary(state => Words.Of(state), _ => 0L);
        foreach (var (name, jobs) in counts)
        {
            totals[Words.Of(From(name))] += jobs;
        }

        return totals;
    }
}
