namespace Tandem.Host;

/// <summary>Tells a caller how much of a rate limit is left.</summary>
internal static class RateLimitHeaders
{
    private const string RemainingHeader = "X-RateLimit-Remaining";

    /// <summary>Returns whether the call that the window has just counted is over the limit.</summary>
    public static bool Write(IHeaderDictionary headers, int limit, RateWindow window)
    {
        var isExceeded = window.Calls > limit;
        var remaining = Math.Max(0, limit - window.Calls);

        // When several limits apply, the headers describe the one that has the fewest calls left.
        var reportedRemaining = Numbers.ParseId(headers[RemainingHeader]);
        if (isExceeded || reportedRemaining is null || remaining < reportedRemaining)
        {
            var resetsAt = (long)Math.Ceiling((window.EndsAt - DateTime.UnixEpoch).TotalSeconds);
            headers["X-RateLimit-Limit"] = Numbers.Format(limit);
            headers[RemainingHeader] = Numbers.Format(remaining);
            headers["X-RateLimit-Reset"] = Numbers.Format(resetsAt);
        }

        return isExceeded;
    }
}
