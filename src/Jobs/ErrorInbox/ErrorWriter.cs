namespace Tandem.Jobs;

/// <summary>Stores the buffered reports in batches, and keeps a batch until it is stored.</summary>
internal sealed partial class ErrorWriter(LoopContext context, ErrorBuffer buffer, ILogger<ErrorWriter> logger)
    : BackgroundLoop(context)
{
    private const int Portion = 500;

    private readonly List<ErrorReport> _batch = [];
    private long _droppedBefore;

    protected override bool RunsHere => true;

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        try
        {
            while (await WritePortionAsync())
            {
                cancellationToken.ThrowIfCancellationRequested();
            }
        }
        catch (Exception exception)
        {
            OnFailure(exception);
        }
    }

    protected override async Task<TimeSpan> RunOnceAsync(CancellationToken stopping)
    {
        if (!await WritePortionAsync())
        {
            await buffer.WaitAsync(stopping);
        }

        return TimeSpan.Zero;
    }

    // Only logged: storing this failure would feed the pipeline that has just failed.
    protected override void OnFailure(Exception exception) =>
        Context.Errors.Log(Context.Errors.Describe(exception, new(nameof(ErrorWriter), "background")));

    private async Task<bool> WritePortionAsync()
    {
        // A batch that could not be stored is tried again before more are taken.
        if (_batch.Count == 0)
        {
            _batch.AddRange(buffer.TakeBatch(Portion));
        }

        if (_batch.Count == 0)
        {
            return false;
        }

        await StoreAsync(_batch);
        _batch.Clear();
        Context.Wakeups.Raise(WakeupTopics.Errors);
        if (buffer.Dropped - _droppedBefore is > 0 and var dropped)
        {
            await ErrorStore.CountDroppedAsync(Context.Database.Reserved, dropped);
            _droppedBefore += dropped;
            LogDropped(logger, dropped);
        }

        return true;
    }

    // A report that the database will never take is given up alone.
    private async Task StoreAsync(List<ErrorReport> reports)
    {
        try
        {
            await ErrorStore.Insert(reports).ExecuteAsync(Context.Database.Reserved);
        }
        catch (Exception exception)
            when (exception is not Npgsql.NpgsqlException
                || DatabaseErrors.SqlStateOf(exception) is ['2', '2', ..] or ['5', '4', ..]
            )
        {
            if (reports.Count == 1)
            {
                buffer.CountDropped();
                OnFailure(exception);
                return;
            }

            await StoreAsync(reports[..(reports.Count / 2)]);
            await StoreAsync(reports[(reports.Count / 2)..]);
        }
    }

    [LoggerMessage(
        LogLevel.Warning,
        "{Count} error reports were dropped because they came faster than they could be stored."
    )]
    private static partial void LogDropped(ILogger logger, long count);
}
