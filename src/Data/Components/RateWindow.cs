namespace Tandem.Data;

/// <summary>How a caller stands after one more call.</summary>
internal readonly record struct RateWindow(long Calls, DateTime EndsAt, TimeSpan Left);
