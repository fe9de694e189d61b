using System.Diagnostics;

namespace Tandem.Host;

/// <summary>
/// Logs each call with its caller, outcome and time in the category <c>Tandem.Components</c>. Arguments are left out.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
public sealed partial class LoggedAttribute : ComponentMiddlewareAttribute
{
    /// <summary>Runs before Tandem's other steps.</summary>
    public LoggedAttribute() => Priority = MiddlewarePriority.Logging;

    /// <inheritdoc/>
    public override async Task<ActionOutput> InvokeAsync(ActionCall call, Func<Task<ActionOutput>> next)
    {
        var startedAt = Stopwatch.GetTimestamp();
        var outcome = "ok";
        try
        {
            return await next();
        }
        catch (Exception exception)
        {
            outcome = ErrorClassifier.CodeOf(exception).Id;
            throw;
        }
        finally
        {
            var caller = StorableText.ToSingleLine(call.CallerId ?? "nobody");
            var elapsed = (long)Stopwatch.GetElapsedTime(startedAt).TotalMilliseconds;
            var logger = call.Services.GetRequiredService<ILoggerFactory>().CreateLogger("Tandem.Components");
            LogCall(logger, call.Instance.Id, call.Action, caller, outcome, elapsed);
        }
    }

    [LoggerMessage(LogLevel.Information, "{Component} {Action} by {Caller}: {Outcome} in {Milliseconds} ms")]
    private static partial void LogCall(
        ILogger logger,
        string component,
        string action,
        string caller,
        string outcome,
        long milliseconds
    );
}
