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

    /// <summary>A state that the app has defined itself counts as <see cref="JobState.Waiting"/>.</summary>
    public static JobState From(string hangfireName)
    {
        var index = Array.IndexOf(HangfireNames, hangfireName);
        return index >= 0 ? (JobState)index : JobState.Waiting;
    }

    public static bool IsFinished(string? hangfireName) =>
        hangfireName is not null && From(hangfireName) is JobState.Succeeded or JobState.Failed or JobState.Cancelled;

    public static string[] HangfireNamesOf(params JobState[] states) => states.SelectArray(HangfireName);

    /// <summary>The totals under the names that replies use for the states. Every state has one, even if it is zero.</summary>
    public static Dictionary<string, long> TotalByState(IEnumerable<JobCount> counts)
    {
        var totals = Enum.GetValues<JobState>().ToDictionary(state => EnumNames.Of(state), _ => 0L);
        foreach (var count in counts)
        {
            var state = From(count.State);
            totals[EnumNames.Of(state)] += count.Jobs;
        }

        return totals;
    }
}
