namespace Tandem.Host;

/// <summary>This is a stored format.</summary>
[Job("tandem:scan-upload", Queue = "uploads", Retention = "1h")]
internal sealed record ScanUpload(Guid Id);
