namespace Tandem.Data;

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
