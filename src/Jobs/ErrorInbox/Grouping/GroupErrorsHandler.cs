using System.Diagnostics;
using System.Text.Json;

namespace Tandem.Jobs;

/// <summary>
/// Sorts stored events into patterns. The counts commit with the job's success, so a retry counts nothing twice.
/// </summary>
internal sealed class GroupErrorsHandler(
    UnitOfWork work,
    Database database,
    ErrorRefiner refiner,
    JobSettings settings,
    ErrorSettings errors
) : IJobHandler<GroupErrors>
{
    private const int BatchSize = 5000;

    // The events that have not been refined by then are left to the next job.
    private static readonly TimeSpan MaxRefiningTime = TimeSpan.FromSeconds(5);

    public static RetryStrategy Retry { get; } = new() { MaxAttempts = 5, MaxDelay = TimeSpan.FromSeconds(30) };

    public async Task HandleAsync(GroupErrors args, JobContext job, CancellationToken cancellationToken)
    {
        // The app's filters and enrichers run before the lock is taken, since they may be slow.
        var rows = await ErrorStore.ReadUngroupedAsync(database.Shared, BatchSize);
        var (kept, droppedIds) = await RefineAsync(rows);

        await work.LockAsync(AdvisoryLock.ErrorGrouping, settings.Lease);
        work.QueueStatement(Statement.PlanByIndex);
        if (droppedIds.Count > 0)
        {
            work.QueueStatement(ErrorStore.DeleteUngrouped([.. droppedIds]));
        }

        // Another job may have counted some of them before this one got the lock.
        if (rows.Count > 0)
        {
            var ungrouped = await ErrorStore.StillUngroupedAsync(work, rows[0].Number, rows[^1].Number);
            kept.RemoveAll(item => !ungrouped.Contains(item.Event.Row.Number));
        }

        var patterns = await PatternSorter.SortAsync(work, kept, errors.Alerts);
        job.SetResult(new { events = kept.Count, patterns });
        work.WakeAfterCommit(WakeupTopics.Errors);
    }

    // An event that cannot be read gets a report that says so, and holds up no other.
    private static CountedEvent Read(ErrorEventRow row)
    {
        if (TryParse(row.Report) is { } report)
        {
            return new CountedEvent(row, report);
        }

        var substitute = new ErrorReport
        {
            Id = row.Id,
            OccurredAt = row.OccurredAt,
            Type = "UnreadableEvent",
            Code = ErrorCodes.Unexpected.Id,
            Severity = ErrorSeverity.Warning,
            Service = "Tandem",
            Message = "A stored error event could not be read.",
            Context = { ["stored"] = SafeValues.Text(row.Report, ErrorReport.MaxStackLength) },
        };
        return new CountedEvent(row, substitute, IsRewritten: true);
    }

    private static ErrorReport? TryParse(string json)
    {
        try
        {
            var report = TandemJson.Read<ErrorReport?>(json);
            var isComplete =
                report is { Type: not null, Code: not null, Service: not null, Message: not null, Context: not null };
            return isComplete ? report : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private async Task<(List<FingerprintedEvent> Kept, List<Guid> DroppedIds)> RefineAsync(List<ErrorEventRow> rows)
    {
        var startedAt = Stopwatch.GetTimestamp();
        var kept = new List<FingerprintedEvent>();
        var droppedIds = new List<Guid>();
        var stacks = new Dictionary<string, StackSummary>();
        foreach (var row in rows)
        {
            if (Stopwatch.GetElapsedTime(startedAt) >= MaxRefiningTime)
            {
                break;
            }

            if (await refiner.RefineAsync(Read(row)) is { } refined)
            {
                kept.Add(new FingerprintedEvent(Fingerprint.Of(refined.Report, stacks), refined));
            }
            else
            {
                droppedIds.Add(row.Id);
            }
        }

        return (kept, droppedIds);
    }
}
