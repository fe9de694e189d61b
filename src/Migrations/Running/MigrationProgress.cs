using System.Diagnostics;

namespace Tandem.Migrations;

/// <summary>Watches a migration's backend from another connection, to tell who blocks it and how far it is.</summary>
internal sealed class MigrationProgress : IAsyncDisposable
{
    private static readonly TimeSpan ReportEvery = TimeSpan.FromSeconds(3);

    private readonly CancellationTokenSource _done = new();
    private readonly Task _watching;

    public MigrationProgress(ISqlSession session, string subject, Action<string> report) =>
        _watching = WatchAsync(session, subject, report);

    /// <summary>The backend's process id.</summary>
    public int Backend { get; set; }

    /// <summary>Who held the last lock that it waited for. Their query is left out, since it may hold anything.</summary>
    public string Blocker { get; private set; } = "another session";

    public bool IsBlockedByVacuum { get; private set; }

    /// <summary>Progress that only the migration itself knows.</summary>
    public string? Progress { get; set; }

    public async ValueTask DisposeAsync()
    {
        await _done.CancelAsync();
        await _watching.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _done.Dispose();
    }

    private async Task WatchAsync(ISqlSession session, string subject, Action<string> report)
    {
        var watch = Stopwatch.StartNew();
        var next = ReportEvery;
        while (true)
        {
            await Task.Delay(50, _done.Token);
            var (blocker, isVacuum, building) = await session.FirstOrDefaultAsync<(string?, bool, string?)>(
                """
                SELECT string_agg(format('process %s (%s)', pid, concat_ws(', ', 'user ' || usename, 'application ' || nullif(application_name, ''), state,
                           'transaction open for ' || round(extract(epoch FROM now() - xact_start)) || ' s', CASE WHEN usename IS NULL THEN 'autovacuum' END)), ' and '),
                    coalesce(bool_or(usename IS NULL), false),
                    (SELECT phase || coalesce(', ' || 100 * blocks_done / nullif(blocks_total, 0) || '%', '') FROM pg_stat_progress_create_index WHERE pid = @Backend)
                FROM pg_stat_activity WHERE pid = ANY(pg_blocking_pids(@Backend))
                """,
                new { Backend }
            );
            (Blocker, IsBlockedByVacuum) = blocker is null
                ? (Blocker, IsBlockedByVacuum)
                : (StorableText.OneLine(blocker), isVacuum);
            if (watch.Elapsed >= next)
            {
                next += ReportEvery;
                report(
                    $"{subject} is still running after {Numbers.Text((long)watch.Elapsed.TotalSeconds)} s{((blocker is null ? building ?? Progress : $"waiting for {Blocker}") is { } detail ? $": {detail}" : "")}"
                );
            }
        }
    }
}
