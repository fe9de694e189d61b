namespace Tandem.Host;

/// <summary>
/// Admits so many calls from one caller in a window, across the cluster. On a class, all its actions share them.
/// Anonymous callers count by their address, and the app's own code not at all.
/// </summary>
public sealed class RateLimitAttribute : ComponentMiddlewareAttribute
{
    private TimeSpan _window;
    private bool _isPerAction;

    /// <summary>Such as 5 in <c>1m</c>.</summary>
    public RateLimitAttribute(int limit, string per)
    {
        Limit = limit;
        Per = per;
        Priority = MiddlewarePriority.RateLimit;
    }

    /// <summary>How many calls.</summary>
    public int Limit { get; }

    /// <summary>The length of a window, which begins with its first call.</summary>
    public string Per { get; }

    /// <inheritdoc/>
    public override async Task<ActionOutput> InvokeAsync(ActionCall call, Func<Task<ActionOutput>> next)
    {
        if (call.Instance.Http is { } http)
        {
            await EnforceAsync(call, http.Response.Headers);
        }

        return await next();
    }

    internal override void Prepare(bool isOnAction)
    {
        var window = Limit > 0 ? Durations.Parse(Per) : TimeSpan.Zero;
        if (window <= TimeSpan.Zero)
        {
            throw new FormatException("a rate limit and its window must be above 0.");
        }

        _window = window;
        _isPerAction = isOnAction;
    }

    private async Task EnforceAsync(ActionCall call, IHeaderDictionary headers)
    {
        var action = _isPerAction ? call.Action : "";
        var key = $"{call.Instance.Definition.Name}/{action}/{Per}/{call.Instance.RateLimitKey}";
        var window = await call.Services.GetRequiredService<RateWindows>().CountAsync(key, _window);
        if (RateLimitHeaders.Write(headers, Limit, window))
        {
            var failure = new TandemException(ErrorCodes.RateLimited, $"'{call.Action}' takes {Limit} calls in {Per}.");
            throw failure.WithRetryDelay(window.Left);
        }
    }
}
