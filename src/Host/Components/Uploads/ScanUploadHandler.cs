namespace Tandem.Host;

/// <summary>Has the app's <see cref="IUploadScanner"/> release a quarantined upload or reject it.</summary>
internal sealed class ScanUploadHandler(UploadService uploads, UnitOfWork work, IServiceProvider services)
    : IJobHandler<ScanUpload>
{
    public async Task HandleAsync(ScanUpload args, JobContext job, CancellationToken cancellationToken)
    {
        var scanner = services.GetService<IUploadScanner>()
            ?? throw new TandemException(ErrorCodes.HandlerMissing, $"This node has no {nameof(IUploadScanner)}.");

        var upload = await uploads.FindAsync(args.Id, UploadStatus.Quarantined);
        if (upload is null)
        {
            return;
        }

        var isClean = await scanner.IsCleanAsync(upload, cancellationToken);
        var status = isClean ? UploadStatus.Clean : UploadStatus.Rejected;
        await UploadStore.SetStatusAsync(work, args.Id, status, upload.ContentType);
    }
}
