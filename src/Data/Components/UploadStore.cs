namespace Tandem.Data;

/// <summary>
/// Stores files in chunks, so that any node can continue an upload and none holds a whole file in memory.
/// </summary>
internal static class UploadStore
{
    /// <summary>
    /// The instance of an upload that the app has kept. No instance has this key, so no route reaches it.
    /// </summary>
    public const string NoInstance = "";

    private const int MaxUploadsPerPayer = 1000;

    /// <summary>
    /// Returns null if the payer's quota has no room. An upload counts with its whole length from the start.
    /// </summary>
    public static Task<UploadRow?> CreateAsync(UnitOfWork work, NewUpload upload, long quota, TimeSpan lifetime)
    {
        // Without the lock, concurrent uploads would each see room for themselves.
        work.QueueStatement(AdvisoryLocks.LockCallerStatement(upload.Payer));
        return work.FirstOrDefaultAsync<UploadRow>(
            """
            INSERT INTO tandem.upload (instance, uploader, payer, length, metadata, file_name, expires_at)
            SELECT @Instance, @Uploader, @Payer, @Length, @Metadata, @FileName, now() + @lifetime::interval
            FROM tandem.upload
            WHERE payer = @Payer AND expires_at > now()
            HAVING coalesce(sum(length) FILTER (WHERE status <> 'rejected'), 0) + @Length <= @quota
               AND count(*) < @maxUploads
            RETURNING id, instance, uploader, length, received, metadata, file_name AS fileName,
                      content_type AS contentType, status, expires_at AS expiresAt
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
                maxUploads = MaxUploadsPerPayer,
                lifetime = Intervals.ToText(lifetime),
            }
        );
    }

    public static Task<UploadRow?> FindAsync(ISqlSession session, Guid id) =>
        session.FirstOrDefaultAsync<UploadRow>(
            """
            SELECT id, instance, uploader, length, received, metadata, file_name AS fileName,
                   content_type AS contentType, status, expires_at AS expiresAt
            FROM tandem.upload
            WHERE id = @id AND expires_at > now()
            """,
            new { id }
        );

    /// <summary>Adds a chunk at an offset. Returns null if another request has written there meanwhile.</summary>
    public static async Task<UploadRow?> AppendAsync(
        UnitOfWork work,
        Guid id,
        long start,
        ReadOnlyMemory<byte> data,
        TimeSpan lifetime
    )
    {
        var statement = Statement.Named(
            """
            WITH updated AS (
                UPDATE tandem.upload
                SET received = received + length(@data), expires_at = now() + @lifetime
                WHERE id = @id AND received = @start AND status = 'receiving'
                RETURNING *
            ),
            inserted AS (
                INSERT INTO tandem.upload_chunk
                SELECT id, @start, @data FROM updated WHERE length(@data) > 0
            )
            SELECT id, instance, uploader, length, received, metadata, file_name AS fileName,
                   content_type AS contentType, status, expires_at AS expiresAt
            FROM updated
            """,
            new
            {
                id,
                start,
                data,
                lifetime = Intervals.ToNpgsql(lifetime),
            }
        );
        var rows = await Statement.QueryAsync<UploadRow>(work, statement);
        return rows.FirstOrDefault();
    }

    /// <summary>The chunk that starts at this offset, or null.</summary>
    public static Task<byte[]?> ReadChunkAsync(ISqlSession session, Guid id, long start) =>
        session.FirstOrDefaultAsync<byte[]>(
            "SELECT data FROM tandem.upload_chunk WHERE upload_id = @id AND start = @start",
            new { id, start }
        );

    /// <summary>Up to so many bytes from the file's start, which may lie in several chunks.</summary>
    public static async Task<byte[]> ReadFirstBytesAsync(ISqlSession session, Guid id, int length)
    {
        var bytes = await session.FirstOrDefaultAsync<byte[]>(
            """
            SELECT substr(string_agg(substr(data, 1, @length), '' ORDER BY start), 1, @length)
            FROM tandem.upload_chunk
            WHERE upload_id = @id AND start < @length
            """,
            new { id, length }
        );
        return bytes ?? [];
    }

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

    /// <summary>
    /// Moves an upload to <see cref="NoInstance"/>, since the app may publish its id from then on. Returns false if it
    /// no longer belongs to one of these instances.
    /// </summary>
    public static async Task<bool> KeepAsync(UnitOfWork work, Guid id, string[] instances, TimeSpan lifetime)
    {
        var updated = await work.ExecuteAsync(
            """
            UPDATE tandem.upload
            SET instance = '', expires_at = now() + @lifetime::interval
            WHERE id = @id AND instance = ANY(@instances)
            """,
            new
            {
                id,
                instances,
                lifetime = Intervals.ToText(lifetime),
            }
        );
        return updated > 0;
    }

    /// <summary>
    /// Returns false if the upload no longer belongs to one of these instances. So one that another call has just kept
    /// is not deleted.
    /// </summary>
    public static async Task<bool> DeleteAsync(UnitOfWork work, Guid id, params string[] instances)
    {
        var deleted = await work.ExecuteAsync(
            "DELETE FROM tandem.upload WHERE id = @id AND instance = ANY(@instances)",
            new { id, instances }
        );
        return deleted > 0;
    }

    public static Task<int> PruneAsync(ISqlSession session, int limit) =>
        session.ExecuteAsync(
            """
            DELETE FROM tandem.upload
            WHERE id = ANY(ARRAY(
                SELECT id FROM tandem.upload WHERE expires_at <= now() LIMIT @limit FOR UPDATE SKIP LOCKED
            ))
            """,
            new { limit }
        );
}
