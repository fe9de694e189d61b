using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>
/// Reads and changes the error inbox for routes and the console, within the services that a caller may see.
/// </summary>
internal sealed class ErrorInbox(Database database, UnitOfWork work, FixSuggestions suggestions, JobSettings jobs)
{
    private const int MaxNoteLength = 2000;
    private const int MaxPatternsToMerge = 100;
    private const int MaxRelatedMessageLength = 300;
    private const int DetailTrendHours = 24;

    private static readonly TimeSpan TimeTolerance = TimeSpan.FromSeconds(1);

    // Once the unit of work has begun, reads go through it and so see its changes.
    private ISqlSession Reader => work.HasWork ? work : database;

    /// <summary>
    /// An event as replies show it. If the sender's clock was so far off that the database's time was stored instead,
    /// <c>occurredAt</c> is the stored time and <c>reportedAt</c> the sender's.
    /// </summary>
    public static JsonObject Describe(ErrorEventRow row)
    {
        var report = TandemJson.ParseNode(row.Report)!.AsObject();
        if (report["occurredAt"]?.ToString() is { } reportedAt)
        {
            var difference = Instants.Parse(reportedAt).UtcDateTime - row.OccurredAt;
            if (difference.Duration() > TimeTolerance)
            {
                report["reportedAt"] = reportedAt;
                report["occurredAt"] = row.OccurredAt;
            }
        }

        report["patternId"] = row.PatternId is { } id ? Numbers.Format(id) : null;
        return report;
    }

    public Task<Page<ErrorPattern>> ListPatternsAsync(PatternFilter filter, PageRequest page, Caller caller) =>
        PatternStore.ListAsync(database, filter, caller.PatternsOf(Permissions.ErrorsRead), page);

    /// <summary>The pattern with this id, if the caller has the permission for its service.</summary>
    public async Task<ErrorPattern> RequirePatternAsync(
        string id,
        Caller caller,
        string permission = Permissions.ErrorsRead
    )
    {
        var pattern = await PatternStore.FindAsync(Reader, Numbers.ParseId(id) ?? 0);
        if (pattern is null)
        {
            throw TandemException.NotFound("error pattern", id);
        }

        caller.Require(permission, pattern.Service);
        return pattern;
    }

    public async Task<PatternDetail> GetDetailAsync(string id, Caller caller)
    {
        var pattern = await RequirePatternAsync(id, caller);
        var (users, addresses) = await PatternStore.ReadAffectedAsync(Reader, pattern.Id);
        var trend = await PatternStore.ReadTrendAsync(Reader, pattern.Id, services: ["*"], DetailTrendHours);
        var advice = suggestions.For(pattern.Code, pattern.SqlState, pattern.Type);
        return new PatternDetail(pattern, users, addresses, trend, advice);
    }

    /// <summary>The samples of a pattern that <see cref="RequirePatternAsync"/> has returned, newest first.</summary>
    public Task<Page<ErrorEventRow>> ListEventsAsync(ErrorPattern pattern, PageRequest page) =>
        ErrorStore.ListAsync(database, pattern.Id, page);

    public Task<Page<ErrorEventRow>> SearchEventsAsync(ErrorEventFilter filter, PageRequest page, Caller caller) =>
        ErrorStore.SearchAsync(database, filter, caller.PatternsOf(Permissions.ErrorsRead), page);

    /// <summary>The event with this id, if the caller may read the errors of its service.</summary>
    public async Task<(ErrorEventRow Row, ErrorReport Report)> RequireEventAsync(string id, Caller caller)
    {
        var row = Guid.TryParse(id, out var eventId) ? await ErrorStore.FindAsync(database, eventId) : null;
        if (row is null)
        {
            throw TandemException.NotFound("error event", id);
        }

        var report = TandemJson.Read<ErrorReport>(row.Report);
        caller.Require(Permissions.ErrorsRead, report.Service);
        return (row, report);
    }

    public async Task<ErrorPattern> SetStatusAsync(string id, PatternStatus status, string? note, Caller caller)
    {
        await work.LockAsync(AdvisoryLock.ErrorGrouping, jobs.Lease);
        if (note?.Length > MaxNoteLength)
        {
            throw FieldErrors.Single(nameof(note), "Must have at most 2,000 characters.");
        }

        var pattern = await RequirePatternAsync(id, caller, Permissions.ErrorsWrite);
        var safeNote = SafeValues.Text(note, MaxNoteLength);
        await PatternStore.SetStatusAsync(work, pattern.Id, status, caller.Subject, safeNote);
        return await RequirePatternAsync(id, caller, Permissions.ErrorsWrite);
    }

    public async Task DeletePatternAsync(string id, Caller caller)
    {
        await work.LockAsync(AdvisoryLock.ErrorGrouping, jobs.Lease);
        var pattern = await RequirePatternAsync(id, caller, Permissions.ErrorsWrite);
        await GroupingStore.DeleteAsync(work, pattern.Id);
    }

    /// <summary>
    /// Merges other patterns of the same service into the one with <paramref name="id"/>, and returns that.
    /// </summary>
    public async Task<ErrorPattern> MergeAsync(string id, IReadOnlyList<string> sourceIds, Caller caller)
    {
        await work.LockAsync(AdvisoryLock.ErrorGrouping, jobs.Lease);
        var target = await RequirePatternAsync(id, caller, Permissions.ErrorsWrite);
        if (sourceIds.Count is 0 or > MaxPatternsToMerge)
        {
            throw FieldErrors.Single("ids", $"Must list 1 to {MaxPatternsToMerge} patterns.");
        }

        var sources = new HashSet<long>();
        foreach (var sourceId in sourceIds)
        {
            var source = await RequirePatternAsync(sourceId, caller, Permissions.ErrorsWrite);
            if (source.Service != target.Service)
            {
                throw FieldErrors.Single("ids", $"The pattern {source.Id} belongs to another service.");
            }

            sources.Add(source.Id);
        }

        sources.Remove(target.Id);
        await GroupingStore.MergeAsync(work, target.Id, [.. sources]);
        return await RequirePatternAsync(id, caller, Permissions.ErrorsWrite);
    }

    /// <summary>
    /// The events that are related by the closest link that has any: a trace, else a visit, else a user. Only those of a
    /// trace are part of the same work, so only one of them can be the cause.
    /// </summary>
    public async Task<Correlation> CorrelateAsync(ErrorEventRow row, Caller caller)
    {
        var report = TandemJson.Read<ErrorReport>(row.Report);
        (ErrorLink Link, string? Value, TimeSpan Window)[] links =
        [
            (ErrorLink.Trace, report.TraceId, TimeSpan.FromDays(7)),
            (ErrorLink.Visit, report.Visit, TimeSpan.FromMinutes(30)),
            (ErrorLink.User, report.User, TimeSpan.FromMinutes(5)),
        ];
        foreach (var (link, value, window) in links)
        {
            if (value is null)
            {
                continue;
            }

            var linkedRows = await ErrorStore.ListLinkedAsync(Reader, row, link, value, window);
            var related = DescribeReadable(linkedRows, caller);
            if (related.Count > 0)
            {
                var earliest = related[0];
                var hasCause = link == ErrorLink.Trace && earliest.OccurredAt < row.OccurredAt;
                var rootCauseId = hasCause ? earliest.Id : row.Id;
                return new Correlation(EnumNames.Of(link), related, rootCauseId);
            }
        }

        return new Correlation(By: null, Events: [], RootCauseId: row.Id);
    }

    public async Task<ErrorStatistics> GetStatisticsAsync(Caller caller, int hours)
    {
        var services = caller.PatternsOf(Permissions.ErrorsRead);
        var totals = await PatternStore.ReadTotalsAsync(Reader, services);
        var (dropped, pending) = await PatternStore.ReadBacklogAsync(Reader);
        var trend = await PatternStore.ReadTrendAsync(Reader, id: null, services, hours);

        // Every pattern has one status, so the totals by status add up to the whole.
        var byDimension = totals.ToLookup(total => total.Dimension);
        var byStatus = byDimension["status"];
        return new ErrorStatistics(
            Events: byStatus.Sum(total => total.Events),
            Patterns: byStatus.Sum(total => total.Patterns),
            Pending: pending,
            Dropped: dropped,
            PatternsByStatus: byStatus.ToDictionary(total => total.Value, total => total.Patterns),
            BySeverity: byDimension["severity"].ToDictionary(SeverityNameOf, total => total.Events),
            ByType: EventsByValue(byDimension["type"]),
            ByComponent: EventsByValue(byDimension["component"]),
            ByService: EventsByValue(byDimension["service"]),
            Trend: trend
        );
    }

    private static List<RelatedError> DescribeReadable(List<ErrorEventRow> rows, Caller caller)
    {
        var related = new List<RelatedError>();
        foreach (var row in rows)
        {
            var report = TandemJson.Read<ErrorReport>(row.Report);
            if (!caller.Has(Permissions.ErrorsRead, report.Service))
            {
                continue;
            }

            // An event gets its trace, visit and user columns when it is grouped, so a linked one has a pattern.
            var patternId = Numbers.Format(row.PatternId!.Value);
            var message = StorableText.Truncate(report.Message, MaxRelatedMessageLength);
            related.Add(
                new RelatedError(
                    row.Id,
                    patternId,
                    row.OccurredAt,
                    report.Code,
                    report.Service,
                    report.Operation,
                    message
                )
            );
        }

        return related;
    }

    private static string SeverityNameOf(PatternTotal total) =>
        EnumNames.Of((ErrorSeverity)Numbers.ParseId(total.Value)!);

    private static Dictionary<string, long> EventsByValue(IEnumerable<PatternTotal> totals) =>
        totals.ToDictionary(total => total.Value, total => total.Events);
}
