namespace Tandem.Data;

/// <summary>How many calls a window has counted, when it ends, and how long that is from now.</summary>
internal readonly record struct RateWindow(long Calls, DateTime EndsAt, TimeSpan Left);
