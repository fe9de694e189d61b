using Hangfire.Common;
using Hangfire.States;

namespace Tandem.Jobs;

/// <summary>Turns Hangfire's states into rows of a job's history.</summary>
internal static class StateEntries
{
    /// <param name="state">The state.</param>
    /// <param name="queue">The queue to show, since <see cref="EnqueuedState"/> refuses some of Tandem's queue names.</param>
    /// <param name="failure">The report of a failed state's exception, whose text takes the place of the raw one.</param>
    /// <param name="sealedResult">The encrypted result that goes with a success.</param>
    public static StateEntry From(
        IState state,
        string? queue = null,
        Failure? failure = null,
        string? sealedResult = null
    )
    {
        var data = failure is null ? state.SerializeData() : DataOf((FailedState)state, failure.Report);
        data ??= [];
        if (queue is not null && state is EnqueuedState)
        {
            data["Queue"] = queue;
        }

        if (sealedResult is not null && state is SucceededState)
        {
            data[JobHistory.SealedResultField] = sealedResult;
        }

        // Hangfire quotes exception messages in reasons, so they may hold secrets.
        var reason = state.Reason is null ? null : StorableText.Sanitize(Redactor.Redact(state.Reason));
        var storableData = data.ToDictionary(field => field.Key, field => Clean(field.Value));
        return new StateEntry(state.Name, reason, TandemJson.Write(storableData));
    }

    private static string? Clean(string? text) => text is null ? null : StorableText.Sanitize(text);

    // The fields of Hangfire's FailedState, filled from the report, in which secrets are masked.
    private static Dictionary<string, string> DataOf(FailedState state, ErrorReport report) =>
        new()
        {
            ["FailedAt"] = JobHelper.SerializeDateTime(state.FailedAt),
            ["ExceptionType"] = report.Type,
            ["ExceptionMessage"] = report.Message,
            ["ExceptionDetails"] = report.StackTrace ?? "",
            ["ServerId"] = state.ServerId ?? "",
            [JobHistory.ErrorCodeField] = report.Code,
            [JobHistory.ErrorIdField] = report.Id.ToString(),
        };
}
