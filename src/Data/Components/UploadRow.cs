namespace Tandem.Data;

/// <summary>A stored upload without its content. Its content type is null until enough of it has arrived.</summary>
internal sealed record UploadRow(
    Guid Id,
    string Instance,
    string Uploader,
    long Length,
    long Received,
    string? Metadata,
    string FileName,
    string? ContentType,
    string Status,
    DateTime ExpiresAt
);
