using System.Diagnostics;

namespace Tandem.Migrations;

/// <summary>Watches a migration's backend from another connection, to tell who blocks it and how far it is.</summary>
internal sealed class MigrationProgress : IAsyncDisposable
{
    private static readonly TimeSpan ReportInterval = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(50);

    private readonly CancellationTokenSource _done = new();
    private readonly Task _watching;

    public MigrationProgress(ISqlSession session, string subject, Action<string> report) =>
        _watching = WatchAsync(session, subject, report);

    /// <summary>The process id of the backend that runs the migration.</summary>
    public int BackendPid { get; set; }

    /// <summary>
    /// Who held the last lock that it waited for. Their query is left out, since it may hold anything.
    /// </summary>
    public string Blocker { get; private set; } = "another session";

    public bool IsBlockedByVacuum { get; private set; }

    /// <summary>Progress that only the migration itself knows.</summary>
    public string? Detail { get; set; }

    public async ValueTask DisposeAsync()
    {
        await _done.CancelAsync();
        await _watching.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _done.Dispose();
    }

    private async Task WatchAsync(ISqlSession session, string subject, Action<string> report)
    {
        var stopwatch = Stopwatch.StartNew();
        var nextReport = ReportInterval;
        while (true)
        {
            await Task.Delay(PollInterval, _done.Token);
            var activity = await ReadActivityAsync(session);
            if (activity.Blocker is not null)
            {
                Blocker = StorableText.ToSingleLine(activity.Blocker);
                IsBlockedByVacuum = activity.IsVacuum;
            }

            if (stopwatch.Elapsed >= nextReport)
            {
                nextReport += ReportInterval;
                report(Describe(subject, stopwatch.Elapsed, activity));
            }
        }
    }

    private string Describe(string subject, TimeSpan elapsed, BackendActivity activity)
    {
        var line = $"{subject} is still running after {Numbers.Format((long)elapsed.TotalSeconds)} s";
        if (activity.Blocker is not null)
        {
            return $"{line}: waiting for {Blocker}";
        }

        var detail = activity.IndexBuildPhase ?? Detail;
        return detail is null ? line : $"{line}: {detail}";
    }

    // A blocker without a user is taken for autovacuum.
    private async Task<BackendActivity> ReadActivityAsync(ISqlSession session)
    {
        var (blocker, isVacuum, indexBuildPhase) = await session.FirstOrDefaultAsync<(string?, bool, string?)>(
            """
            SELECT string_agg(
                       format('process %s (%s)', pid, concat_ws(', ',
                           'user ' || usename,
                           'application ' || nullif(application_name, ''),
                           state,
                           'transaction open for ' || round(extract(epoch FROM now() - xact_start)) || ' s',
                           CASE WHEN usename IS NULL THEN 'autovacuum' END)),
                       ' and '),
                   coalesce(bool_or(usename IS NULL), false),
                   (SELECT phase || coalesce(', ' || 100 * blocks_done / nullif(blocks_total, 0) || '%', '')
                    FROM pg_stat_progress_create_index
                    WHERE pid = @BackendPid)
            FROM pg_stat_activity
            WHERE pid = ANY(pg_blocking_pids(@BackendPid))
            """,
            new { BackendPid }
        );
        return new BackendActivity(blocker, isVacuum, indexBuildPhase);
    }

    private sealed record BackendActivity(string? Blocker, bool IsVacuum, string? IndexBuildPhase);
}
