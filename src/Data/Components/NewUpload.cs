namespace Tandem.Data;

internal sealed record NewUpload(
    string Instance,
    string Uploader,
    string Payer,
    long Length,
    string? Metadata,
    string FileName
);
