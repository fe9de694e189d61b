namespace Tandem.Jobs;

/// <summary>Enqueues batches of checked jobs, each with a follow-up that waits for all of the batch's jobs.</summary>
internal static class JobBatches
{
    /// <summary>Inserts a batch in which each job has its own unique key, if any.</summary>
    /// <returns>The batch, and the ids of the existing jobs that stand in for requested ones with the same key.</returns>
    public static async Task<(JobBatch Batch, long[] StandIns)> InsertAsync(
        UnitOfWork work,
        IReadOnlyList<NewJob> jobs,
        NewJob? then
    )
    {
        if (then?.UniqueKey is { } key && jobs.Any(job => job.UniqueKey == key))
        {
            throw FieldErrors.Single(
                "then.uniqueKey",
                "A job of the batch has this key, so the follow-up would never run. Give it another."
            );
        }

        var batchId = await JobBatchStore.CreateAsync(work);
        var members = await JobLifecycle.EnqueueAsync(work, jobs.SelectArray(job => job with { BatchId = batchId }));
        var ids = members.SelectArray(job => job.Id);
        var followUp = await InsertFollowUpAsync(work, batchId, ids, then);

        var inserted = followUp is null ? members : members.Append(followUp.Value);
        var standIns = inserted.Where(job => !job.IsNew).Select(job => job.Id).ToArray();
        return (new JobBatch(batchId, ids, followUp?.Id), standIns);
    }

    /// <summary>Inserts a batch of at least one job under one unique key, or returns the batch that has the key.</summary>
    public static async Task<JobBatch> InsertUniqueAsync(UnitOfWork work, NewJob[] jobs, NewJob? then, string key)
    {
        // The first job asks for the key as any job would, and the batch then keeps it for all.
        var batchId = await JobBatchStore.CreateAsync(work);
        var first = await InsertOneAsync(work, jobs[0] with { BatchId = batchId });
        if (!first.IsNew)
        {
            return await FindStandInAsync(work, key, holderId: first.Id, emptyBatchId: batchId);
        }

        await UniqueKeyStore.HoldForBatchAsync(work, key, batchId);
        var remainingJobs = jobs[1..].SelectArray(job => job with { BatchId = batchId, SharesBatchKey = true });
        var remaining = await JobLifecycle.EnqueueAsync(work, remainingJobs);

        long[] ids = [first.Id, .. remaining.Select(job => job.Id)];
        var followUp = await InsertFollowUpAsync(work, batchId, ids, then);
        return new JobBatch(batchId, ids, followUp?.Id);
    }

    private static async Task<JobBatch> FindStandInAsync(UnitOfWork work, string key, long holderId, long emptyBatchId)
    {
        if (await UniqueKeyStore.FindBatchOfHolderAsync(work, key, holderId) is not { } batchId)
        {
            // A job outside any batch holds the key.
            return new JobBatch(emptyBatchId, [holderId], ThenId: null);
        }

        await JobBatchStore.DeleteAsync(work, emptyBatchId);
        var batch = await JobBatchStore.FindAsync(work, batchId);
        var jobIds = await JobBatchStore.ListJobIdsAsync(work, batchId);
        return new JobBatch(batchId, jobIds, batch?.ThenJobId);
    }

    private static async Task<InsertedJob?> InsertFollowUpAsync(
        UnitOfWork work,
        long batchId,
        long[] memberIds,
        NewJob? then
    )
    {
        if (then is null)
        {
            return null;
        }

        var followUp = await InsertOneAsync(work, then with { After = [.. then.After, .. memberIds] });
        await JobBatchStore.SetFollowUpAsync(work, batchId, followUp.Id);
        return followUp;
    }

    private static async Task<InsertedJob> InsertOneAsync(UnitOfWork work, NewJob job)
    {
        var inserted = await JobLifecycle.EnqueueAsync(work, [job]);
        return inserted[0];
    }
}
