namespace Tandem.Host;

/// <summary>
/// A step around one action, or on a class around all its actions and patches. Guards run before every step. One object
/// serves all calls, so it must keep no data of a call in its fields.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, AllowMultiple = true)]
public abstract class ComponentMiddlewareAttribute : Attribute
{
    /// <summary>
    /// Higher runs first. Logging has 300, rate limits 200, validation 100 and caching -100. The default is 0.
    /// </summary>
    public int Priority { get; set; }

    /// <summary>
    /// Can change the call's arguments, call <paramref name="next"/> or answer without it, and change what it gives.
    /// </summary>
    public abstract Task<ActionOutput> InvokeAsync(ActionCall call, Func<Task<ActionOutput>> next);

    /// <summary>Runs once at start, and throws a <see cref="FormatException"/> if the step cannot be used.</summary>
    internal virtual void Prepare(bool isOnAction) { }
}
