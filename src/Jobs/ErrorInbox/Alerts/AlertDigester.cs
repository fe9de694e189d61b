namespace Tandem.Jobs;

/// <summary>Gathers the patterns that are new, have regressed or have grown into at most one digest an interval.</summary>
internal sealed class AlertDigester(LoopContext context, ErrorSettings settings, JobSettings jobs, JobFactory factory)
    : BackgroundLoop(context)
{
    private const int MaxListedPatterns = 20;

    private readonly AlertSettings _alerts = settings.Alerts;

    protected override async Task<TimeSpan> RunOnceAsync(CancellationToken stopping)
    {
        if (await AlertStore.IsDueAsync(Context.Database.Reserved, _alerts.Interval))
        {
            await DigestAsync();
        }

        return _alerts.Channels().Any() ? PollInterval : _alerts.Interval;
    }

    private static AlertedPattern ToAlertedPattern(AlertRow row) =>
        new(
            Numbers.Format(row.Id),
            row.Reason,
            StorableText.ToSingleLine(row.Title),
            row.Code,
            row.Severity,
            row.Service,
            row.Count
        );

    // Taking the alerts and enqueuing their jobs is one commit, so that no digest is lost or made twice.
    private async Task DigestAsync()
    {
        await using var work = new UnitOfWork(Context.Database.Shared, Context.Wakeups, WorkOwner.Creator);
        await work.LockAsync(AdvisoryLock.ErrorGrouping, jobs.Lease);

        // Another node may have made the digest while this one waited for the lock.
        if (await AlertStore.IsDueAsync(work, _alerts.Interval))
        {
            var rows = await AlertStore.TakeAsync(
                work,
                _alerts.MinimumSeverity,
                exceptOperation: SendAlert.Kind,
                MaxListedPatterns
            );
            await EnqueueForEachChannelAsync(work, rows);
        }

        await work.CommitAsync();
    }

    private async Task EnqueueForEachChannelAsync(UnitOfWork work, List<AlertRow> rows)
    {
        if (rows.Count == 0 || !_alerts.Channels().Any())
        {
            return;
        }

        var patterns = rows.ConvertAll(ToAlertedPattern);
        var digests = _alerts.Channels().Select(channel => new SendAlert(channel, rows[0].Total, patterns));
        await JobLifecycle.EnqueueAsync(work, [.. digests.Select(digest => factory.Create(digest, options: null))]);
    }
}
