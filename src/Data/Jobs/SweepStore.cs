namespace Tandem.Data;

/// <summary>Keeps the place of a job that changes many others, so that a later attempt goes on from there.</summary>
internal static class SweepStore
{
    /// <summary>Null until an attempt has saved them.</summary>
    public static Task<long[]?> FindMatchesAsync(ISqlSession session, long id) =>
        session.FirstOrDefaultAsync<long[]>("SELECT matches FROM tandem.job_sweep WHERE job_id = @id", new { id });

    /// <summary>Does nothing if another attempt has saved its own.</summary>
    public static Task SaveMatchesAsync(ISqlSession session, long id, long[] matches) =>
        session.ExecuteAsync(
            "INSERT INTO tandem.job_sweep (job_id, matches) VALUES (@id, @matches) ON CONFLICT DO NOTHING",
            new { id, matches }
        );

    /// <summary>How many matches have been dealt with, and changed. Another attempt waits here until the unit ends.</summary>
    public static Task<(int Taken, int Changed)> LockPlaceAsync(UnitOfWork work, long id) =>
        work.FirstOrDefaultAsync<(int, int)>(
            "SELECT taken, changed FROM tandem.job_sweep WHERE job_id = @id FOR UPDATE",
            new { id }
        );

    public static Task SavePlaceAsync(UnitOfWork work, long id, int taken, int changed) =>
        work.ExecuteAsync(
            "UPDATE tandem.job_sweep SET taken = @taken, changed = @changed WHERE job_id = @id",
            new
            {
                id,
                taken,
                changed,
            }
        );
}
