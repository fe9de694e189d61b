namespace Tandem.Jobs;

/// <summary>Reads a job's attempts and result out of its Hangfire state history, which is their only record.</summary>
internal static class JobHistory
{
    public const string ErrorCodeField = "ErrorCode";
    public const string ErrorIdField = "ErrorId";

    /// <summary>Beside Hangfire's own field for the result, which is masked because the dashboard shows it.</summary>
    public const string SealedResultField = "SealedResult";

    /// <summary>For replies and pages. The masks are applied anew, since the rules may have grown since the job was stored.</summary>
    public static JobInfo DescribeMasked(JobRow row) => Describe(row, stored => Redactor.RedactJson(stored.Visible));

    /// <summary>For the app's own code. A value that this node's keys cannot open stays masked, so that the job can still be read.</summary>
    public static JobInfo DescribeInClear(JobRow row, SecretVault vault) =>
        Describe(row, stored => vault.TryOpen(stored) ?? stored.Visible);

    private static JobInfo Describe(JobRow row, Func<SealedJson, string> read)
    {
        var history = TandemJson.Read<List<Entry>>(row.History);
        var state = JobStates.From(row.State);
        var args = new SealedJson(TypedCall.FromArguments(row.Arguments).Args, row.SealedArgs);
        var result = state == JobState.Succeeded ? history[^1].Field("Result") : null;
        return new()
        {
            Id = row.Id,
            Kind = row.Kind,
            Queue = row.Queue,
            State = state,
            Reason = history[^1].Reason,
            Args = TandemJson.Element(read(args)),
            Priority = row.Priority,
            UniqueKey = row.UniqueKey,
            ConcurrencyKey = row.ConcurrencyKey,
            BatchId = row.BatchId,
            CreatedAt = row.CreatedAt,
            RunAt = row.RunAt,
            Attempts = AttemptsIn(history),
            Progress = row.Progress is null
                ? null
                : TandemJson.Read<JobProgress>(read(StoredProgress.Read(row.Progress))),
            Result = result is null
                ? null
                : TandemJson.Element(read(new SealedJson(result, history[^1].Field(SealedResultField)))),
        };
    }

    private static List<JobAttempt> AttemptsIn(List<Entry> history)
    {
        var attempts = new List<JobAttempt>();
        foreach (var entry in history)
        {
            var state = JobStates.From(entry.Name);
            var open = attempts is [.., { FinishedAt: null } last] ? last : null;

            // A start is written twice when the first write's outcome was lost with its connection.
            if (state == JobState.Running && open is null)
            {
                attempts.Add(new(attempts.Count + 1, state, entry.Field("ServerId"), entry.At.ToUniversalTime()));
            }
            else if (state != JobState.Running && open is not null)
            {
                var error =
                    state == JobState.Failed
                        ? new ErrorSummary(
                            entry.Field(ErrorCodeField) ?? ErrorCodes.Unexpected.Id,
                            entry.Field("ExceptionMessage") ?? "",
                            entry.Field(ErrorIdField)
                        )
                        : null;
                attempts[^1] = open with { State = state, FinishedAt = entry.At.ToUniversalTime(), Error = error };
            }
        }

        return attempts;
    }

    private sealed record Entry(string Name, string? Reason, DateTimeOffset At, Dictionary<string, string?> Data)
    {
        public string? Field(string name) => Data.GetValueOrDefault(name);
    }
}
