namespace Tandem.Host;

/// <summary>
/// Admits so many calls from one caller in a window, across the cluster. On a class, all its actions share them. Anonymous
/// callers count by their address, and the app's own code not at all.
/// </summary>
public sealed class RateLimitAttribute : ComponentMiddlewareAttribute
{
    private const string Remaining = "X-RateLimit-Remaining";

    private TimeSpan _window;
    private bool _isPerAction;

    /// <summary>Such as 5 in <c>1m</c>.</summary>
    public RateLimitAttribute(int limit, string per)
    {
        Limit = limit;
        Per = per;
        Priority = 200;
    }

    /// <summary>How many calls.</summary>
    public int Limit { get; }

    /// <summary>The length of a window, which begins with its first call.</summary>
    public string Per { get; }

    /// <inheritdoc/>
    public override async Task<ActionOutput> InvokeAsync(ActionCall call, Func<Task<ActionOutput>> next)
    {
        if (call.Instance.Http?.Response.Headers is { } headers)
        {
            var window = await call
                .Services.GetRequiredService<RateWindows>()
                .CountAsync(
                    $"{call.Instance.Definition.Name}/{(_isPerAction ? call.Action : "")}/{Per}/{call.Instance.Payer}",
                    _window
                );
            var left = Math.Max(0, Limit - window.Calls);

            // Of several limits, the reply tells of the nearest.
            if (!(Numbers.ParseId(headers[Remaining]) <= left) || window.Calls > Limit)
            {
                headers["X-RateLimit-Limit"] = Numbers.Text(Limit);
                headers[Remaining] = Numbers.Text(left);
                headers["X-RateLimit-Reset"] = Numbers.Text(
                    (long)Math.Ceiling((window.EndsAt - DateTime.UnixEpoch).TotalSeconds)
                );
            }

            if (window.Calls > Limit)
            {
                throw new TandemException(
                    ErrorCodes.RateLimited,
                    $"'{call.Action}' takes {Limit} calls in {Per}."
                ).WithRetryDelay(window.Left);
            }
        }

        return await next();
    }

    internal override void Prepare(bool isOnAction)
    {
        _window =
            Limit > 0 && Durations.Parse(Per) is { Ticks: > 0 } window
                ? window
                : throw new FormatException("a rate limit and its window must be above 0.");
        _isPerAction = isOnAction;
    }
}
