using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>What routes and the console do with patterns, within a caller's services.</summary>
internal sealed class ErrorInbox(Database database, UnitOfWork work, FixSuggestions suggestions, JobSettings jobs)
{
    private ISqlSession Reader => work.HasWork ? work : database;

    /// <summary>An event with the time that counts. A sender's own is kept beside it if that was far off.</summary>
    public static JsonObject Describe(ErrorEventRow row)
    {
        var report = TandemJson.Node(row.Report)!.AsObject();
        if (
            report["occurredAt"]?.ToString() is { } claimed
            && (Instants.Parse(claimed).UtcDateTime - row.OccurredAt).Duration() > TimeSpan.FromSeconds(1)
        )
        {
            report["reportedAt"] = claimed;
            report["occurredAt"] = row.OccurredAt;
        }

        report["patternId"] = row.PatternId is { } id ? Numbers.Text(id) : null;
        return report;
    }

    public async Task<ErrorPattern> RequireAsync(string id, Caller caller, string permission = Permissions.ErrorsRead)
    {
        var pattern = await PatternStore.FindAsync(Reader, Numbers.ParseId(id) ?? 0)
            ?? throw TandemException.NotFound("error pattern", id);
        caller.Require(permission, pattern.Service);
        return pattern;
    }

    public async Task<PatternDetail> DetailAsync(string id, Caller caller)
    {
        var pattern = await RequireAsync(id, caller);
        var (users, addresses) = await PatternStore.AffectedAsync(Reader, pattern.Id);
        return new(
            pattern,
            users,
            addresses,
            await PatternStore.TrendAsync(Reader, pattern.Id, ["*"], 24),
            suggestions.For(pattern.Code, pattern.SqlState, pattern.Type)
        );
    }

    public async Task<ErrorPattern> SetStatusAsync(string id, PatternStatus status, string? note, Caller caller)
    {
        await work.LockAsync(AdvisoryLock.ErrorGrouping, jobs.Lease);
        var pattern =
            note?.Length > 2000
                ? throw FieldErrors.Single(nameof(note), "Must have at most 2,000 characters.")
                : await RequireAsync(id, caller, Permissions.ErrorsWrite);
        await PatternStore.SetStatusAsync(work, pattern.Id, status, caller.Subject, SafeValues.Text(note, 2000));
        return await RequireAsync(id, caller, Permissions.ErrorsWrite);
    }

    public async Task<ErrorPattern> MergeAsync(string id, IReadOnlyList<string> others, Caller caller)
    {
        await work.LockAsync(AdvisoryLock.ErrorGrouping, jobs.Lease);
        var target = await RequireAsync(id, caller, Permissions.ErrorsWrite);
        var sources = new HashSet<long>();
        foreach (
            var other in others.Count is > 0 and <= 100
                ? others
                : throw FieldErrors.Single("ids", "Must list 1 to 100 patterns.")
        )
        {
            var source = await RequireAsync(other, caller, Permissions.ErrorsWrite);
            sources.Add(
                source.Service == target.Service
                    ? source.Id
                    : throw FieldErrors.Single("ids", $"The pattern {source.Id} belongs to another service.")
            );
        }

        await GroupingStore.MergeAsync(work, target.Id, [.. sources.Where(source => source != target.Id)]);
        return await RequireAsync(id, caller, Permissions.ErrorsWrite);
    }

    public async Task<Correlation> CorrelateAsync(ErrorEventRow row, Caller caller)
    {
        var report = TandemJson.Read<ErrorReport>(row.Report);
        (string By, string? Value, TimeSpan Window)[] links =
        [
            ("trace", report.TraceId, TimeSpan.FromDays(7)),
            ("visit", report.Visit, TimeSpan.FromMinutes(30)),
            ("user", report.User, TimeSpan.FromMinutes(5)),
        ];
        foreach (var (link, value, window) in links.Where(one => one.Value is not null))
        {
            List<RelatedError> related =
            [
                .. from near in await ErrorStore.NearAsync(
                    Reader,
                    row,
                    link == "trace" ? value : null,
                    link == "visit" ? value : null,
                    value,
                    window
                )
                let other = TandemJson.Read<ErrorReport>(near.Report)
                where caller.Has(Permissions.ErrorsRead, other.Service)
                select new RelatedError(
                    near.Id,
                    Numbers.Text(near.PatternId!.Value),
                    near.OccurredAt,
                    other.Code,
                    other.Service,
                    other.Operation,
                    StorableText.Clip(other.Message, 300)
                ),
            ];
            if (related is [var first, ..])
            {
                return new(link, related, first.OccurredAt < row.OccurredAt ? first.Id : row.Id);
            }
        }

        return new(null, [], row.Id);
    }

    public async Task<ErrorStatistics> StatisticsAsync(Caller caller, int hours)
    {
        var services = caller.PatternsOf(Permissions.ErrorsRead);
        var totals = (await PatternStore.TotalsAsync(Reader, services)).ToLookup(total => total.Dimension);
        var (dropped, pending) = await PatternStore.BacklogAsync(Reader);
        return new(
            totals["status"].Sum(total => total.Events),
            totals["status"].Sum(total => total.Patterns),
            pending,
            dropped,
            totals["status"].ToDictionary(total => total.Value, total => total.Patterns),
            totals["severity"]
                .ToDictionary(total => Words.Of((ErrorSeverity)Numbers.ParseId(total.Value)!), total => total.Events),
            By("type"),
            By("component"),
            By("service"),
            await PatternStore.TrendAsync(Reader, null, services, hours)
        );

        Dictionary<string, long> By(string dimension) =>
            totals[dimension].ToDictionary(total => total.Value, total => total.Events);
    }
}
