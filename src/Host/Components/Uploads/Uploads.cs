using System.Buffers;
using System.Text;

namespace Tandem.Host;

/// <summary>Receives files a chunk and a commit at a time, and holds them until they may be used.</summary>
internal sealed class Uploads(
    UnitOfWork work,
    Database database,
    Limits limits,
    IJobs jobs,
    IServiceProviderIsService registered
)
{
    private const int ChunkBytes = 256 << 10;

    private static readonly TimeSpan Lifetime = TimeSpan.FromDays(1);

    public async Task<UploadRow> CreateAsync(Instance instance, long length, string? metadata)
    {
        if (length > instance.Definition.Uploads!.MaxBytes)
        {
            throw new TandemException(
                ErrorCodes.TooLarge,
                $"The file has {length} bytes, which is over the limit of {instance.Definition.Uploads.MaxBytes}."
            ).WithData("limit", instance.Definition.Uploads.MaxBytes);
        }

        var row = await UploadStore.CreateAsync(
            work,
            new(instance.Key, UploaderOf(instance), instance.Payer, length, metadata, FileNameIn(metadata)),
            limits.UploadBytesPerCaller,
            Lifetime
        )
            ?? throw new TandemException(
                ErrorCodes.TooLarge,
                $"The caller's uploads would be over the limit of {limits.UploadBytesPerCaller} bytes (Tandem:Limits:UploadBytesPerCaller), or 1,000 files."
            );
        return length == 0 ? await JudgeAsync(instance, row) : row;
    }

    /// <summary>To anyone else, and through any other instance, an upload does not exist.</summary>
    public async Task<UploadRow?> FindOwnAsync(Instance instance, string id) =>
        Guid.TryParse(id.Split('/')[^1], out var key)
        && await UploadStore.FindAsync(work.HasWork ? work : database, key) is { } row
        && row.Instance == instance.Key
        && (instance.Caller is null || row.Uploader == UploaderOf(instance))
            ? row
            : null;

    public async Task<Upload?> FindAsync(Guid id, string status) =>
        await UploadStore.FindAsync(work.HasWork ? work : database, id) is { } row && row.Status == status
            ? new(row, work, database)
            : null;

    public async Task<Upload?> ForActionAsync(Instance instance, string id, FieldErrors errors)
    {
        var row = await FindOwnAsync(instance, id);
        errors.Add(
            "",
            row?.Status switch
            {
                null => "There is no such upload. It may have expired.",
                UploadStatus.Receiving => "The upload is not finished.",
                UploadStatus.Rejected => "The file was rejected.",
                UploadStatus.Quarantined => throw new TandemException(
                    ErrorCodes.UploadQuarantined,
                    "The file is still being scanned."
                ).WithRetryDelay(TimeSpan.FromSeconds(1)),
                _ => null,
            }
        );
        return row?.Status == UploadStatus.Clean ? new(row, work, database) : null;
    }

    /// <summary>Stores the body from the upload's offset on. What has arrived when the connection breaks is kept. No connection is held while it waits.</summary>
    public async Task<UploadRow> ReceiveAsync(Instance instance, UploadRow row, Stream body)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(ChunkBytes);
        try
        {
            for (var read = -1; read != 0; )
            {
                var filled = 0;
                try
                {
                    while (
                        filled < ChunkBytes
                        && (read = await body.ReadAsync(buffer.AsMemory(filled, ChunkBytes - filled))) > 0
                    )
                    {
                        filled += read;
                    }
                }
                catch (Exception exception) when (exception is IOException or OperationCanceledException)
                {
                    read = 0;
                }

                row = filled == 0 ? row : await AppendAsync(instance, row, buffer.AsMemory(0, filled));
            }

            return row;
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    // Callers without credentials or a cookie have nothing to tell them apart but the upload's id, which cannot be guessed.
    private static string UploaderOf(Instance instance) =>
        instance.Caller is { IsNameless: false } caller ? caller.Id : "";

    private static string FileNameIn(string? metadata)
    {
        var encoded = (metadata ?? "")
            .Split(',', StringSplitOptions.TrimEntries)
            .Select(pair => pair.Split(' ', 2))
            .FirstOrDefault(pair => pair is ["filename" or "name", _])
            ?[1]
            ?? "";
        var name =
            metadata?.Length > 4096
            || metadata?.Any(c => c is < ' ' or > '~') == true
            || !System.Buffers.Text.Base64.IsValid(encoded)
                ? throw FieldErrors.Single(
                    "Upload-Metadata",
                    "Must be pairs of a key and a value in base64, of 4,096 characters at most."
                )
                : Encoding.UTF8.GetString(Convert.FromBase64String(encoded)).Split('/', '\\')[^1];
        return
            StorableText.Clip(
                string.Concat(
                        name.Where(c =>
                            !char.IsControl(c)
                            && c is not ((>= '\u202a' and <= '\u202e') or (>= '\u2066' and <= '\u2069') or ':')
                        )
                    )
                    .Trim(' ', '.'),
                200
            )
                is [_, ..] shown
            ? shown
            : "file";
    }

    private async Task<UploadRow> AppendAsync(Instance instance, UploadRow row, ReadOnlyMemory<byte> chunk)
    {
        if (row.Received + chunk.Length > row.Length)
        {
            throw new TandemException(
                ErrorCodes.TooLarge,
                $"The body goes past the upload's length of {row.Length} bytes."
            );
        }

        row = await UploadStore.AppendAsync(work, row.Id, row.Received, chunk, Lifetime)
            ?? throw new TandemException(
                ErrorCodes.Conflict,
                "Another request has written to this upload. Ask for its offset again."
            );
        row =
            row.Received == row.Length || (row.ContentType is null && row.Received >= ContentTypes.BytesNeeded)
                ? await JudgeAsync(instance, row)
                : row;
        await work.CompleteAsync();
        return row;
    }

    // As early as the type can be told, so that a wrong file is not sent to its end.
    private async Task<UploadRow> JudgeAsync(Instance instance, UploadRow row)
    {
        var limit = instance.Definition.Uploads!;
        var type = row.ContentType
            ?? ContentTypes.Of(await UploadStore.ReadStartAsync(work, row.Id, ContentTypes.BytesNeeded));
        var status =
            !limit.Admits(type) ? UploadStatus.Rejected
            : row.Received < row.Length ? UploadStatus.Receiving
            : registered.IsService(typeof(IUploadScanner)) ? UploadStatus.Quarantined
            : UploadStatus.Clean;
        await UploadStore.SetStatusAsync(work, row.Id, status, type);
        if (status == UploadStatus.Rejected)
        {
            await (row.Length == 0 ? work.RollbackAsync() : work.CompleteAsync());
            throw new TandemException(
                ErrorCodes.UploadRefused,
                $"By its content the file is {type}, which is not one of {string.Join(", ", limit.Types)}."
            );
        }

        if (status == UploadStatus.Quarantined)
        {
            jobs.Enqueue(new ScanUpload(row.Id));
        }

        return row with
        {
            Status = status,
            ContentType = type,
        };
    }
}
