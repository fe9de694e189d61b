namespace Tandem.Host;

/// <summary>The job that scans a finished upload. Its name and JSON are a stored format.</summary>
[Job("tandem:scan-upload", Queue = "uploads", Retention = "1h")]
internal sealed record ScanUpload(Guid Id);
