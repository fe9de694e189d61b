using System.Text.Json;

namespace Tandem.Jobs;

/// <summary>Reads a job's attempts and result out of its Hangfire state history, which is their only record.</summary>
internal static class JobHistory
{
    public const string ErrorCodeField = "ErrorCode";
    public const string ErrorIdField = "ErrorId";

    /// <summary>Holds the whole result, encrypted. Hangfire's own field has it masked, because the dashboard shows that.</summary>
    public const string SealedResultField = "SealedResult";

    /// <summary>For replies and pages. Secrets are masked again, since more may count as secret than when the job was stored.</summary>
    public static JobInfo DescribeMasked(JobRow row) => Describe(row, stored => Redactor.RedactJson(stored.Visible));

    /// <summary>For the app's own code. A value that this node's keys cannot open stays masked, so the job can still be read.</summary>
    public static JobInfo DescribeInClear(JobRow row, SecretVault vault) =>
        Describe(row, stored => vault.TryOpen(stored) ?? stored.Visible);

    /// <summary>Whether the job ended before its parents had succeeded.</summary>
    public static bool WasCancelledWhileWaiting(JobRow row)
    {
        var states = TandemJson.Read<List<Entry>>(row.History).ConvertAll(entry => JobStates.From(entry.Name));
        return states is [.., JobState.Waiting, JobState.Cancelled];
    }

    private static JobInfo Describe(JobRow row, Func<SealedJson, string> toJson)
    {
        var history = TandemJson.Read<List<Entry>>(row.History);
        var latest = history.LastOrDefault();
        var state = JobStates.From(row.State);
        var args = new SealedJson(TypedCall.FromArguments(row.Arguments).Args, row.SealedArgs);
        return new JobInfo
        {
            Id = row.Id,
            Kind = row.Kind,
            Queue = row.Queue,
            State = state,
            Reason = latest?.Reason,
            Args = TandemJson.ParseElement(toJson(args)),
            Priority = row.Priority,
            UniqueKey = row.UniqueKey,
            ConcurrencyKey = row.ConcurrencyKey,
            Tags = row.TagLines?.Split('\n') ?? [],
            BatchId = row.BatchId,
            CreatedAt = row.CreatedAt,
            RunAt = row.RunAt,
            Attempts = AttemptsIn(history),
            Progress = ProgressOf(row, toJson),
            Result = state == JobState.Succeeded ? ResultIn(latest!, toJson) : null,
        };
    }

    private static JobProgress? ProgressOf(JobRow row, Func<SealedJson, string> toJson)
    {
        if (row.Progress is null)
        {
            return null;
        }

        return TandemJson.Read<JobProgress>(toJson(StoredProgress.Read(row.Progress)));
    }

    private static JsonElement? ResultIn(Entry success, Func<SealedJson, string> toJson)
    {
        if (success.Field("Result") is not { } visible)
        {
            return null;
        }

        var result = new SealedJson(visible, success.Field(SealedResultField));
        return TandemJson.ParseElement(toJson(result));
    }

    // An attempt begins with a change to Running, and ends with the next change to any other state.
    private static List<JobAttempt> AttemptsIn(List<Entry> history)
    {
        var attempts = new List<JobAttempt>();
        foreach (var entry in history)
        {
            var state = JobStates.From(entry.Name);
            var time = entry.At.ToUniversalTime();
            var isInAttempt = attempts.Count > 0 && attempts[^1].FinishedAt is null;

            // A start is written twice if the connection broke before the first write was confirmed. It counts once.
            if (state == JobState.Running && !isInAttempt)
            {
                attempts.Add(new JobAttempt(attempts.Count + 1, state, entry.Field("ServerId"), time));
            }
            else if (state != JobState.Running && isInAttempt)
            {
                var error = state == JobState.Failed ? ErrorIn(entry) : null;
                attempts[^1] = attempts[^1] with { State = state, FinishedAt = time, Error = error };
            }
        }

        return attempts;
    }

    private static ErrorSummary ErrorIn(Entry failure) =>
        new(
            Code: failure.Field(ErrorCodeField) ?? ErrorCodes.Unexpected.Id,
            Message: failure.Field("ExceptionMessage") ?? "",
            ErrorId: failure.Field(ErrorIdField)
        );

    // One element of JobRow.History.
    private sealed record Entry(string Name, string? Reason, DateTimeOffset At, Dictionary<string, string?> Data)
    {
        public string? Field(string name) => Data.GetValueOrDefault(name);
    }
}
