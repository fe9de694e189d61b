namespace Tandem.Data;

/// <summary>
/// Who holds each unique key. A job holds its key by a row in <c>job_unique</c>, which goes when the job finishes.
/// A batch holds its key by a row in <c>batch_unique</c>, which counts only while the batch is unfinished. Everyone who
/// wants a key inserts into <c>job_unique</c> first, so that of two transactions the second waits and sees the first.
/// </summary>
internal static class UniqueKeyStore
{
    // The follow-up of a batch with a failed job waits for an operator. Like a failed job, it holds no key meanwhile.
    private const string FindHolders = """
        SELECT key, coalesce(batch.job_id, job_unique.job_id)
        FROM unnest(@keys) AS wanted (key)
        LEFT JOIN tandem.job_unique USING (key)
        LEFT JOIN (
            SELECT key, coalesce(
                (SELECT id FROM tandem.job AS member JOIN hangfire.job USING (id)
                 WHERE member.batch_id = batch_unique.batch_id AND statename NOT IN ('Succeeded', 'Failed', 'Deleted') AND id <> @except
                 LIMIT 1),
                (SELECT job.id FROM tandem.job_batch JOIN hangfire.job ON job.id = then_job_id
                 WHERE job_batch.id = batch_unique.batch_id AND statename NOT IN ('Succeeded', 'Failed', 'Deleted')
                   AND NOT EXISTS (
                       SELECT FROM tandem.job AS member JOIN hangfire.job USING (id)
                       WHERE member.batch_id = batch_unique.batch_id AND (statename = 'Failed' OR id = @except)))) AS job_id
            FROM tandem.batch_unique WHERE key = ANY(@keys)) AS batch USING (key)
        WHERE coalesce(batch.job_id, job_unique.job_id) IS NOT NULL
        """;

    /// <summary>Gives each job an id: a new one if it gets its key or wants none, and otherwise that of the key's holder.</summary>
    public static async Task<InsertedJob[]> ReserveAsync(UnitOfWork work, IReadOnlyList<NewJob> jobs)
    {
        var ids = await work.QueryAsync<long>(
            "SELECT nextval('hangfire.job_id_seq') FROM generate_series(1, @Count)",
            new { jobs.Count }
        );
        var wanted = jobs.Zip(ids, (job, id) => (Key: job.KeyToReserve!, Id: id))
            .Where(entry => entry.Key is not null)
            .DistinctBy(entry => entry.Key)
            .ToList();
        var holders = new Dictionary<string, long>();

        // A holder can finish between the two statements; its key is then tried again.
        var pending = wanted;
        while (pending.Count > 0)
        {
            var found = await work.QueryAsync<(string Key, long Id)>(
                $"""
                INSERT INTO tandem.job_unique (key, job_id) SELECT * FROM unnest(@keys, @ids) ORDER BY 1 ON CONFLICT (key) DO NOTHING;
                {FindHolders}
                """,
                new
                {
                    keys = pending.SelectArray(entry => entry.Key),
                    ids = pending.SelectArray(entry => entry.Id),
                    except = 0L,
                }
            );
            foreach (var (key, id) in found)
            {
                holders[key] = id;
            }

            pending = pending.FindAll(entry => !holders.ContainsKey(entry.Key));
        }

        // Where a batch holds the key, the insert may have left a row for a job that will not exist.
        var unused = wanted.Where(entry => holders[entry.Key] != entry.Id).Select(entry => entry.Id).ToArray();
        if (unused.Length > 0)
        {
            await work.ExecuteAsync("DELETE FROM tandem.job_unique WHERE job_id = ANY(@unused)", new { unused });
        }

        var idsToUse = jobs.Zip(ids, (job, id) => job.KeyToReserve is { } key ? holders[key] : id);
        return [.. idsToUse.Zip(ids, (toUse, own) => new InsertedJob(toUse, IsNew: toUse == own))];
    }

    /// <summary>Lets a batch keep the key that its first job has just reserved.</summary>
    public static Task HoldForBatchAsync(UnitOfWork work, string key, long batchId) =>
        work.ExecuteAsync(
            "INSERT INTO tandem.batch_unique (key, batch_id) VALUES (@key, @batchId) ON CONFLICT (key) DO UPDATE SET batch_id = @batchId",
            new { key, batchId }
        );

    /// <summary>The batch for which a job holds a key, if it does so for a batch.</summary>
    public static Task<long?> FindBatchOfHolderAsync(UnitOfWork work, string key, long holderId) =>
        work.FirstOrDefaultAsync<long?>(
            """
            SELECT batch_id FROM tandem.batch_unique JOIN tandem.job_batch ON job_batch.id = batch_id
            WHERE key = @key AND (then_job_id = @holderId OR batch_id = (SELECT batch_id FROM tandem.job WHERE id = @holderId))
            """,
            new { key, holderId }
        );

    /// <summary>The job that holds the key of a retried one, unless that is the job itself or another of its batch.</summary>
    public static async Task<JobRow?> FindRivalAsync(UnitOfWork work, JobRow retried)
    {
        if (retried.UniqueKey is not { } key)
        {
            return null;
        }

        var holders = await work.QueryAsync<(string Key, long Id)>(
            FindHolders,
            new { keys = new[] { key }, except = retried.Id }
        );
        if (holders is not [var (_, holderId)] || holderId == retried.Id)
        {
            return null;
        }

        var holder = await JobStore.FindAsync(work, holderId);
        var isOfSameBatch = retried.BatchId is not null && holder?.BatchId == retried.BatchId;
        return isOfSameBatch ? null : holder;
    }
}
