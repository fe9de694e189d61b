using System.Buffers;

namespace Tandem.Host;

/// <summary>Receives files, with one commit for each chunk, and holds them until they may be used.</summary>
internal sealed class UploadService(
    UnitOfWork work,
    Database database,
    Limits limits,
    IJobs jobs,
    IServiceProviderIsService registrations
)
{
    private const int ChunkBytes = 256 * 1024;

    private static readonly TimeSpan Lifetime = TimeSpan.FromDays(1);
    private static readonly TimeSpan QuarantineRetryDelay = TimeSpan.FromSeconds(1);

    // A read joins the transaction if there is one, but does not begin one.
    private ISqlSession ReadSession => work.HasWork ? work : database;

    public static TandemException BodyTooLong(UploadRow row) =>
        new(ErrorCodes.TooLarge, $"The body goes past the upload's length of {row.Length} bytes.");

    public async Task<UploadRow> CreateAsync(Instance instance, long length, string? metadata)
    {
        var maxBytes = instance.Definition.Uploads!.MaxBytes;
        if (length > maxBytes)
        {
            var message = $"The file has {length} bytes, which is over the limit of {maxBytes}.";
            throw new TandemException(ErrorCodes.TooLarge, message).WithData("limit", maxBytes);
        }

        var fileName = UploadMetadata.FileNameIn(metadata);
        var upload = new NewUpload(
            instance.Key,
            UploaderOf(instance),
            instance.RateLimitKey,
            length,
            metadata,
            fileName
        );
        var row = await UploadStore.CreateAsync(work, upload, limits.UploadBytesPerCaller, Lifetime);
        if (row is null)
        {
            throw new TandemException(
                ErrorCodes.TooLarge,
                $"The caller's uploads would be over the limit of {limits.UploadBytesPerCaller} bytes "
                    + "(Tandem:Limits:UploadBytesPerCaller), or 1,000 files."
            );
        }

        // An empty file is finished already, since no chunk will follow.
        return length == 0 ? await UpdateStatusAsync(instance, row) : row;
    }

    /// <summary>Finds an upload only for its uploader, and only through the instance that it was sent to.</summary>
    public async Task<UploadRow?> FindOwnAsync(Instance instance, string idOrUrl)
    {
        if (!Guid.TryParse(idOrUrl.Split('/')[^1], out var id))
        {
            return null;
        }

        var row = await UploadStore.FindAsync(ReadSession, id);
        if (row is null || row.Instance != instance.Key)
        {
            return null;
        }

        var isAppCode = instance.Caller is null;
        return isAppCode || row.Uploader == UploaderOf(instance) ? row : null;
    }

    /// <summary>Finds anyone's upload, if it has this status.</summary>
    public async Task<Upload?> FindAsync(Guid id, string status)
    {
        var row = await UploadStore.FindAsync(ReadSession, id);
        if (row is null || row.Status != status)
        {
            return null;
        }

        return new Upload(row, work, database);
    }

    /// <summary>
    /// The upload that an action's argument names. If it cannot be used, adds an error and returns null.
    /// </summary>
    public async Task<Upload?> FindForActionAsync(Instance instance, string idOrUrl, FieldErrors errors)
    {
        var row = await FindOwnAsync(instance, idOrUrl);
        if (row is null)
        {
            errors.Add("", "There is no such upload. It may have expired.");
            return null;
        }

        switch (row.Status)
        {
            case UploadStatus.Clean:
                return new Upload(row, work, database);
            case UploadStatus.Receiving:
                errors.Add("", "The upload is not finished.");
                break;
            case UploadStatus.Rejected:
                errors.Add("", "The file was rejected.");
                break;
            case UploadStatus.Quarantined:
                var failure = new TandemException(ErrorCodes.UploadQuarantined, "The file is still being scanned.");
                throw failure.WithRetryDelay(QuarantineRetryDelay);
        }

        return null;
    }

    /// <summary>Returns false if the upload has been deleted or kept since it was read.</summary>
    public Task<bool> DeleteAsync(UploadRow row) => UploadStore.DeleteAsync(work, row.Id, row.Instance);

    /// <summary>
    /// Stores the body from the upload's offset on. If the client goes away, what has arrived is kept. No database
    /// connection is held while this waits for the client.
    /// </summary>
    public async Task<UploadRow> ReceiveAsync(Instance instance, UploadRow row, Stream body)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(ChunkBytes);
        try
        {
            int length;
            do
            {
                length = await FillAsync(buffer.AsMemory(0, ChunkBytes), body);
                if (length > 0)
                {
                    row = await CommitChunkAsync(instance, row, buffer.AsMemory(0, length));
                }
            } while (length == ChunkBytes);

            return row;
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    /// <summary>
    /// Returns how many bytes it has read, which is less than fits only if the body has ended or broken off.
    /// </summary>
    private static async Task<int> FillAsync(Memory<byte> buffer, Stream body)
    {
        var filled = 0;
        try
        {
            while (filled < buffer.Length)
            {
                var read = await body.ReadAsync(buffer[filled..]);
                if (read == 0)
                {
                    break;
                }

                filled += read;
            }
        }
        catch (Exception exception) when (exception is IOException or OperationCanceledException)
        {
            // The client has gone. It can resume after the bytes that did arrive.
        }

        return filled;
    }

    // Callers without credentials or a cookie all count as one uploader. Only the upload's id, which cannot be
    // guessed, keeps them from each other's files.
    private static string UploaderOf(Instance instance) =>
        instance.Caller is { IsUnidentified: false } caller ? caller.Id : "";

    private async Task<UploadRow> CommitChunkAsync(Instance instance, UploadRow row, ReadOnlyMemory<byte> chunk)
    {
        if (row.Received + chunk.Length > row.Length)
        {
            throw BodyTooLong(row);
        }

        var updated = await UploadStore.AppendAsync(work, row.Id, row.Received, chunk, Lifetime);
        if (updated is null)
        {
            throw new TandemException(
                ErrorCodes.Conflict,
                "Another request has written to this upload. Ask for its offset again."
            );
        }

        // The type is checked as soon as it can be told, so that a wrong file is not sent to its end.
        var isFinished = updated.Received == updated.Length;
        var canDetectType = updated.ContentType is null && updated.Received >= ContentTypes.BytesNeeded;
        if (isFinished || canDetectType)
        {
            updated = await UpdateStatusAsync(instance, updated);
        }

        await work.CommitAsOwnerAsync();
        return updated;
    }

    /// <summary>
    /// Detects the file's type and stores the status that follows from it. Throws if the type is not allowed.
    /// </summary>
    private async Task<UploadRow> UpdateStatusAsync(Instance instance, UploadRow row)
    {
        var rules = instance.Definition.Uploads!;
        var contentType = row.ContentType ?? await DetectContentTypeAsync(row);
        var status = NextStatusOf(row, contentType, rules);
        await UploadStore.SetStatusAsync(work, row.Id, status, contentType);

        if (status == UploadStatus.Rejected)
        {
            // The rejection is committed before the throw, which would roll it back. An empty file is still being
            // created, so nobody has its id and nothing of it needs to stay.
            if (row.Length == 0)
            {
                await work.RollbackAsync();
            }
            else
            {
                await work.CommitAsOwnerAsync();
            }

            throw new TandemException(
                ErrorCodes.UploadRefused,
                $"By its content the file is {contentType}, which is not one of {string.Join(", ", rules.Types)}."
            );
        }

        if (status == UploadStatus.Quarantined)
        {
            jobs.Enqueue(new ScanUpload(row.Id));
        }

        return row with
        {
            Status = status,
            ContentType = contentType,
        };
    }

    private async Task<string> DetectContentTypeAsync(UploadRow row)
    {
        var firstBytes = await UploadStore.ReadFirstBytesAsync(work, row.Id, ContentTypes.BytesNeeded);
        return ContentTypes.Detect(firstBytes);
    }

    private string NextStatusOf(UploadRow row, string contentType, UploadsAttribute rules)
    {
        if (!rules.Allows(contentType))
        {
            return UploadStatus.Rejected;
        }

        if (row.Received < row.Length)
        {
            return UploadStatus.Receiving;
        }

        return registrations.IsService(typeof(IUploadScanner)) ? UploadStatus.Quarantined : UploadStatus.Clean;
    }
}
