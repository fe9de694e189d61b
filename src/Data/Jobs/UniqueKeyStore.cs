namespace Tandem.Data;

/// <summary>Records which job or batch holds each unique key.</summary>
/// <remarks>
/// A job holds its key by a row in <c>job_unique</c>, which is deleted when the job finishes. A batch holds its key by a
/// row in <c>batch_unique</c>, which counts only while the batch is unfinished. Everyone who wants a key inserts into
/// <c>job_unique</c> first, so that of two transactions the second waits and sees the first.
/// </remarks>
internal static class UniqueKeyStore
{
    // In the order of the keys, so that two transactions cannot deadlock over them.
    private const string InsertKeys = """
        INSERT INTO tandem.job_unique (key, job_id)
        SELECT * FROM unnest(@keys, @ids) ORDER BY 1
        ON CONFLICT (key) DO NOTHING
        """;

    // A batch's key is held by one of its unfinished jobs, or else by its unfinished follow-up. The follow-up of a batch
    // with a failed job waits for an operator, and like a failed job it holds no key meanwhile.
    // @retriedId is a job that is being retried, and counts as still failed.
    private const string FindHolders = """
        SELECT key, coalesce(batch.job_id, job_unique.job_id)
        FROM unnest(@keys) AS wanted (key)
        LEFT JOIN tandem.job_unique USING (key)
        LEFT JOIN (
            SELECT key, coalesce(
                (SELECT id
                 FROM tandem.job AS member
                 JOIN hangfire.job USING (id)
                 WHERE member.batch_id = batch_unique.batch_id
                   AND statename NOT IN ('Succeeded', 'Failed', 'Deleted')
                   AND id <> @retriedId
                 LIMIT 1),
                (SELECT job.id
                 FROM tandem.job_batch
                 JOIN hangfire.job ON job.id = then_job_id
                 WHERE job_batch.id = batch_unique.batch_id
                   AND statename NOT IN ('Succeeded', 'Failed', 'Deleted')
                   AND NOT EXISTS (
                       SELECT FROM tandem.job AS member
                       JOIN hangfire.job USING (id)
                       WHERE member.batch_id = batch_unique.batch_id AND (statename = 'Failed' OR id = @retriedId)))
            ) AS job_id
            FROM tandem.batch_unique
            WHERE key = ANY(@keys)) AS batch USING (key)
        WHERE coalesce(batch.job_id, job_unique.job_id) IS NOT NULL
        """;

    // No job has this id.
    private const long NoJob = 0;

    /// <summary>Gives each job an id: a new one if it gets its key or wants none, and otherwise that of the key's holder.</summary>
    public static async Task<InsertedJob[]> ReserveAsync(UnitOfWork work, IReadOnlyList<NewJob> jobs)
    {
        var newIds = await work.QueryAsync<long>(
            "SELECT nextval('hangfire.job_id_seq') FROM generate_series(1, @count)",
            new { count = jobs.Count }
        );
        var candidates = FirstJobOfEachKey(jobs, newIds);
        var holders = await TakeOrFindKeysAsync(work, candidates);

        // Where a batch holds the key, the insert may have left a row for a job that will not exist.
        var unusedIds = candidates.Where(job => holders[job.Key] != job.Id).Select(job => job.Id).ToArray();
        if (unusedIds.Length > 0)
        {
            await work.ExecuteAsync("DELETE FROM tandem.job_unique WHERE job_id = ANY(@unusedIds)", new { unusedIds });
        }

        var results = new InsertedJob[jobs.Count];
        for (var index = 0; index < jobs.Count; index++)
        {
            var id = jobs[index].KeyToReserve is { } key ? holders[key] : newIds[index];
            results[index] = new InsertedJob(id, IsNew: id == newIds[index]);
        }

        return results;
    }

    /// <summary>Lets a batch keep the key that its first job has just reserved.</summary>
    public static Task HoldForBatchAsync(UnitOfWork work, string key, long batchId) =>
        work.ExecuteAsync(
            """
            INSERT INTO tandem.batch_unique (key, batch_id) VALUES (@key, @batchId)
            ON CONFLICT (key) DO UPDATE SET batch_id = @batchId
            """,
            new { key, batchId }
        );

    /// <summary>The batch on whose behalf a job holds a key. Null if the job holds it for itself.</summary>
    public static Task<long?> FindBatchOfHolderAsync(UnitOfWork work, string key, long holderId) =>
        work.FirstOrDefaultAsync<long?>(
            """
            SELECT batch_id
            FROM tandem.batch_unique
            JOIN tandem.job_batch ON job_batch.id = batch_id
            WHERE key = @key
              AND (then_job_id = @holderId OR batch_id = (SELECT batch_id FROM tandem.job WHERE id = @holderId))
            """,
            new { key, holderId }
        );

    /// <summary>The job that holds the key of a retried one, unless that is the job itself or another of its batch.</summary>
    public static async Task<JobRow?> FindConflictingJobAsync(UnitOfWork work, JobRow retried)
    {
        if (retried.UniqueKey is null)
        {
            return null;
        }

        string[] keys = [retried.UniqueKey];
        var holders = await work.QueryAsync<(string Key, long Id)>(FindHolders, new { keys, retriedId = retried.Id });
        if (holders.Count != 1 || holders[0].Id == retried.Id)
        {
            return null;
        }

        var holder = await JobStore.FindAsync(work, holders[0].Id);
        var isOfSameBatch = retried.BatchId is not null && holder?.BatchId == retried.BatchId;
        return isOfSameBatch ? null : holder;
    }

    private static List<(string Key, long Id)> FirstJobOfEachKey(IReadOnlyList<NewJob> jobs, List<long> ids)
    {
        var seenKeys = new HashSet<string>();
        var firstJobs = new List<(string Key, long Id)>();
        foreach (var (job, id) in jobs.Zip(ids))
        {
            if (job.KeyToReserve is { } key && seenKeys.Add(key))
            {
                firstJobs.Add((key, id));
            }
        }

        return firstJobs;
    }

    // Returns the id of each key's holder, which is the candidate's own if the key was free.
    private static async Task<Dictionary<string, long>> TakeOrFindKeysAsync(
        UnitOfWork work,
        List<(string Key, long Id)> candidates
    )
    {
        var holders = new Dictionary<string, long>();
        var pending = candidates;
        while (pending.Count > 0)
        {
            var parameters = new
            {
                keys = pending.SelectArray(job => job.Key),
                ids = pending.SelectArray(job => job.Id),
                retriedId = NoJob,
            };
            var found = await work.QueryAsync<(string Key, long Id)>($"{InsertKeys}; {FindHolders}", parameters);
            foreach (var (key, id) in found)
            {
                holders[key] = id;
            }

            // A holder can finish between the two statements. Its key then has no holder, and is tried again.
            pending = pending.FindAll(job => !holders.ContainsKey(job.Key));
        }

        return holders;
    }
}
