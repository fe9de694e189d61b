namespace Tandem.Data;

/// <summary>Files in chunks, so that any node can go on with one and none holds it in memory.</summary>
internal static class UploadStore
{
    private const int MostPerCaller = 1000;
    private const string Columns =
        "id, instance, uploader, length, received, metadata, file_name AS fileName, content_type AS contentType, status, expires_at AS expiresAt";

    /// <summary>Returns null if the payer's quota has no room. An upload counts with its whole length from the start.</summary>
    public static Task<UploadRow?> CreateAsync(UnitOfWork work, NewUpload upload, long quota, TimeSpan lifetime)
    {
        work.Queue(AdvisoryLocks.OnCaller(upload.Payer));
        return work.FirstOrDefaultAsync<UploadRow>(
            $"""
            INSERT INTO tandem.upload (instance, uploader, payer, length, metadata, file_name, expires_at)
            SELECT @Instance, @Uploader, @Payer, @Length, @Metadata, @FileName, now() + @lifetime::interval
            FROM tandem.upload WHERE payer = @Payer AND expires_at > now()
            HAVING coalesce(sum(length) FILTER (WHERE status <> 'rejected'), 0) + @Length <= @quota AND count(*) < @MostPerCaller
            RETURNING {Columns}
            """,
            new
            {
                upload.Instance,
                upload.Uploader,
                upload.Payer,
                upload.Length,
                upload.Metadata,
                upload.FileName,
                quota,
                MostPerCaller,
                lifetime = Intervals.Of(lifetime),
            }
        );
    }

    public static Task<UploadRow?> FindAsync(ISqlSession session, Guid id) =>
        session.FirstOrDefaultAsync<UploadRow>(
            $"SELECT {Columns} FROM tandem.upload WHERE id = @id AND expires_at > now()",
            new { id }
        );

    /// <summary>Returns null if another request has written at that place meanwhile.</summary>
    public static async Task<UploadRow?> AppendAsync(
        UnitOfWork work,
        Guid id,
        long start,
        ReadOnlyMemory<byte> data,
        TimeSpan lifetime
    ) =>
        (
            await Statement.QueryAsync<UploadRow>(
                work,
                new Statement(
                    $"""
                    WITH grown AS (
                        UPDATE tandem.upload SET received = received + length($3), expires_at = now() + $4 WHERE id = $1 AND received = $2 AND status = 'receiving' RETURNING *),
                    stored AS (INSERT INTO tandem.upload_chunk SELECT id, $2, $3 FROM grown WHERE length($3) > 0)
                    SELECT {Columns} FROM grown
                    """,
                    id,
                    start,
                    data,
                    Intervals.Exact(lifetime)
                )
            )
        ).FirstOrDefault();

    /// <summary>The chunk that starts here, or null.</summary>
    public static Task<byte[]?> ReadAsync(ISqlSession session, Guid id, long start) =>
        session.FirstOrDefaultAsync<byte[]>(
            "SELECT data FROM tandem.upload_chunk WHERE upload_id = @id AND start = @start",
            new { id, start }
        );

    public static async Task<byte[]> ReadStartAsync(ISqlSession session, Guid id, int length) =>
        await session.FirstOrDefaultAsync<byte[]>(
            "SELECT substr(string_agg(substr(data, 1, @length), '' ORDER BY start), 1, @length) FROM tandem.upload_chunk WHERE upload_id = @id AND start < @length",
            new { id, length }
        ) ?? [];

    /// <summary>A rejected upload loses its content at once.</summary>
    public static Task SetStatusAsync(UnitOfWork work, Guid id, string status, string? contentType) =>
        work.ExecuteAsync(
            """
            UPDATE tandem.upload SET status = @status, content_type = @contentType WHERE id = @id;
            DELETE FROM tandem.upload_chunk WHERE upload_id = @id AND @status = 'rejected'
            """,
            new
            {
                id,
                status,
                contentType,
            }
        );

    /// <summary>From then on it is the app's, which may publish its id, so no route reaches it. False if it has left those instances meanwhile.</summary>
    public static async Task<bool> KeepAsync(UnitOfWork work, Guid id, string[] instances, TimeSpan lifetime) =>
        await work.ExecuteAsync(
            "UPDATE tandem.upload SET instance = '', expires_at = now() + @lifetime::interval WHERE id = @id AND instance = ANY(@instances)",
            new
            {
                id,
                instances,
                lifetime = Intervals.Of(lifetime),
            }
        ) > 0;

    /// <summary>False likewise, so that what another call has just kept stays.</summary>
    public static async Task<bool> DeleteAsync(UnitOfWork work, Guid id, params string[] instances) =>
        await work.ExecuteAsync(
            "DELETE FROM tandem.upload WHERE id = @id AND instance = ANY(@instances)",
            new { id, instances }
        ) > 0;

    public static Task<int> PruneAsync(ISqlSession session, int limit) =>
        session.ExecuteAsync(
            "DELETE FROM tandem.upload WHERE id = ANY(ARRAY(SELECT id FROM tandem.upload WHERE expires_at <= now() LIMIT @limit FOR UPDATE SKIP LOCKED))",
            new { limit }
        );
}
