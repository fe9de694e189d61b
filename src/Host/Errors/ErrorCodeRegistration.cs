namespace Tandem.Host;

/// <summary>An app's own error code, or its own words for one.</summary>
internal sealed record ErrorCodeRegistration(ErrorCode Code, string? Language = null, ErrorMessage? Message = null);
