namespace Tandem.Host;

internal sealed class ScanUploadHandler(Uploads uploads, UnitOfWork work, IServiceProvider services)
    : IJobHandler<ScanUpload>
{
    public async Task HandleAsync(ScanUpload args, JobContext job, CancellationToken cancellationToken)
    {
        var scanner = services.GetService<IUploadScanner>()
            ?? throw new TandemException(ErrorCodes.HandlerMissing, $"This node has no {nameof(IUploadScanner)}.");
        if (await uploads.FindAsync(args.Id, UploadStatus.Quarantined) is { } upload)
        {
            await UploadStore.SetStatusAsync(
                work,
                args.Id,
                await scanner.IsCleanAsync(upload, cancellationToken) ? UploadStatus.Clean : UploadStatus.Rejected,
                upload.ContentType
            );
        }
    }
}
