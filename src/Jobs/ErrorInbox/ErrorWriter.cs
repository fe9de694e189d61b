using Npgsql;

namespace Tandem.Jobs;

/// <summary>Stores the buffered reports in batches, and keeps a batch until it is stored.</summary>
internal sealed partial class ErrorWriter(LoopContext context, ErrorBuffer buffer, ILogger<ErrorWriter> logger)
    : BackgroundLoop(context)
{
    private const int BatchSize = 500;

    private readonly List<ErrorReport> _batch = [];
    private long _recordedDrops;

    protected override bool RunsOnThisNode => true;

    /// <summary>Stores what is still buffered before the node ends.</summary>
    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        try
        {
            while (await WriteBatchAsync())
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
        if (!await WriteBatchAsync())
        {
            await buffer.WaitAsync(stopping);
        }

        return TimeSpan.Zero;
    }

    // Only logged: storing this failure would feed the pipeline that has just failed.
    protected override void OnFailure(Exception exception) =>
        Context.Errors.Log(Context.Errors.Describe(exception, new ErrorOrigin(nameof(ErrorWriter), "background")));

    // Returns false if there was nothing to write.
    private async Task<bool> WriteBatchAsync()
    {
        // A batch that could not be stored is tried again before more are taken.
        if (_batch.Count == 0)
        {
            _batch.AddRange(buffer.TakeBatch(BatchSize));
        }

        if (_batch.Count == 0)
        {
            return false;
        }

        await StoreAsync(_batch);
        _batch.Clear();
        Context.Wakeups.Raise(WakeupTopics.Errors);
        await RecordDropsAsync();
        return true;
    }

    private async Task RecordDropsAsync()
    {
        var dropped = buffer.Dropped - _recordedDrops;
        if (dropped <= 0)
        {
            return;
        }

        await ErrorStore.CountDroppedAsync(Context.Database.Reserved, dropped);
        _recordedDrops += dropped;
        LogDropped(logger, dropped);
    }

    // A batch with a report that can never be stored is halved until that report is alone, and only it is dropped.
    private async Task StoreAsync(List<ErrorReport> reports)
    {
        try
        {
            await ErrorStore.Insert(reports).ExecuteAsync(Context.Database.Reserved);
        }
        catch (Exception exception)
            when (exception is not NpgsqlException || DatabaseErrors.IsUnstorableData(exception))
        {
            if (reports.Count == 1)
            {
                buffer.CountDropped();
                OnFailure(exception);
                return;
            }

            var half = reports.Count / 2;
            await StoreAsync(reports[..half]);
            await StoreAsync(reports[half..]);
        }
    }

    [LoggerMessage(
        LogLevel.Warning,
        "{Count} error reports were dropped because they came faster than they could be stored."
    )]
    private static partial void LogDropped(ILogger logger, long count);
}
