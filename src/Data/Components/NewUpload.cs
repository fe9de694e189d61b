namespace Tandem.Data;

/// <summary>An upload that a caller has announced, before any of its content has arrived.</summary>
/// <param name="Instance">The key of the component instance that it is sent to.</param>
/// <param name="Uploader">The id of the only caller who may continue and use it.</param>
/// <param name="Payer">Whose quota it counts against: the caller's rate limit key.</param>
/// <param name="Length">The whole file's size in bytes.</param>
/// <param name="Metadata">The <c>Upload-Metadata</c> header as it was sent.</param>
/// <param name="FileName">The name from that header, made safe to show.</param>
internal sealed record NewUpload(
    string Instance,
    string Uploader,
    string Payer,
    long Length,
    string? Metadata,
    string FileName
);
