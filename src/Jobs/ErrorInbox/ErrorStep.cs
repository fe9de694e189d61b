namespace Tandem.Jobs;

/// <summary>A filter or an enricher. False drops the event.</summary>
internal sealed record ErrorStep(Func<ErrorEvent, Task<bool>> Run);
