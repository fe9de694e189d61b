namespace Tandem.Jobs;

/// <summary>Gathers what is new, regressed or spiking into one digest an interval, and enqueues it for each channel in the commit that takes it.</summary>
internal sealed class AlertDigester(LoopContext context, ErrorSettings settings, JobSettings jobs, JobFactory factory)
    : BackgroundLoop(context)
{
    private const int MostListed = 20;

    protected override async Task<TimeSpan> RunOnceAsync(CancellationToken stopping)
    {
        var alerts = settings.Alerts;
        if (await GroupingStore.IsAlertDueAsync(Context.Database.Reserved, alerts.Interval))
        {
            await using var work = new UnitOfWork(Context.Database.Shared, Context.Wakeups, WorkOwner.Creator);
            await work.LockAsync(AdvisoryLock.ErrorGrouping, jobs.Lease);
            if (
                await GroupingStore.IsAlertDueAsync(work, alerts.Interval)
                && await GroupingStore.TakeAlertsAsync(work, SendAlert.Kind, MostListed) is [var first, ..] rows
                && alerts.Channels().Any()
            )
            {
                var listed = rows.ConvertAll(row => new AlertedPattern(
                    Numbers.Text(row.Id),
                    row.Reason,
                    StorableText.OneLine(row.Title),
                    row.Code,
                    row.Severity,
                    row.Service,
                    row.Count
                ));
                await JobLifecycle.EnqueueAsync(
                    work,
                    [
                        .. alerts
                            .Channels()
                            .Select(channel => factory.Create(new SendAlert(channel, first.Total, listed), null)),
                    ]
                );
            }

            await work.CommitAsync();
        }

        return alerts.Channels().Any() ? PollInterval : alerts.Interval;
    }
}
