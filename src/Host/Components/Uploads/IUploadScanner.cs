namespace Tandem.Host;

/// <summary>Judges each finished upload in a job, before any action can see it. Register one as a service.</summary>
public interface IUploadScanner
{
    /// <summary>False deletes the content. An exception leaves it in quarantine, and is retried.</summary>
    Task<bool> IsCleanAsync(Upload upload, CancellationToken cancellationToken);
}
