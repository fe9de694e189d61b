using System.Diagnostics;
using System.Text.Json;

namespace Tandem.Jobs;

/// <summary>Sorts stored events into patterns. The counts commit with the job's success, so a retry counts nothing twice.</summary>
internal sealed class GroupErrorsHandler(UnitOfWork work, Database database, ErrorRefiner refiner, JobSettings settings)
    : IJobHandler<GroupErrors>
{
    private const int Portion = 5000;

    private static readonly TimeSpan RefiningTime = TimeSpan.FromSeconds(5);

    public static RetryStrategy Retry { get; } = new() { MaxAttempts = 5, MaxDelay = TimeSpan.FromSeconds(30) };

    public async Task HandleAsync(GroupErrors args, JobContext job, CancellationToken cancellationToken)
    {
        // The app's steps run before the lock is taken, since they may be slow.
        var rows = await ErrorStore.ReadUngroupedAsync(database.Shared, Portion);
        var started = Stopwatch.GetTimestamp();
        var kept = new List<(Fingerprint Print, CountedEvent Event)>();
        var dropped = new List<Guid>();
        var stacks = new Dictionary<string, string[]>();
        foreach (var row in rows.TakeWhile(_ => Stopwatch.GetElapsedTime(started) < RefiningTime))
        {
            if (await refiner.RefineAsync(Read(row)) is { } refined)
            {
                kept.Add((new(refined.Report, stacks), refined));
            }
            else
            {
                dropped.Add(row.Id);
            }
        }

        await work.LockAsync(AdvisoryLock.ErrorGrouping, settings.Lease);
        work.Queue(Statement.PlanByIndex);
        if (dropped.Count > 0)
        {
            work.Queue(ErrorStore.Delete([.. dropped]));
        }

        var waiting =
            rows.Count == 0 ? [] : await ErrorStore.StillUngroupedAsync(work, rows[0].Number, rows[^1].Number);
        kept.RemoveAll(one => !waiting.Contains(one.Event.Row.Number));
        job.SetResult(new { events = kept.Count, patterns = await PatternSorter.SortAsync(work, kept) });
        work.WakeAfterCommit(WakeupTopics.Errors);
    }

    // One that cannot be read is counted as such, and holds up no other.
    private static CountedEvent Read(ErrorEventRow row)
    {
        try
        {
            return
                TandemJson.Read<ErrorReport?>(row.Report)
                    is {
                        Type: not null,
                        Code: not null,
                        Service: not null,
                        Message: not null,
                        Context: not null
                    } report
                ? new(row, report)
                : throw new JsonException();
        }
        catch (JsonException)
        {
            return new(
                row,
                IsRewritten: true,
                Report: new()
                {
                    Id = row.Id,
                    OccurredAt = row.OccurredAt,
                    Type = "UnreadableEvent",
                    Code = ErrorCodes.Unexpected.Id,
                    Severity = ErrorSeverity.Warning,
                    Service = "Tandem",
                    Message = "A stored error event could not be read.",
                    Context = { ["stored"] = SafeValues.Text(row.Report, ErrorReport.LongestStack) },
                }
            );
        }
    }
}
