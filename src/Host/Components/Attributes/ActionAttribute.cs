namespace Tandem.Host;

/// <summary>
/// Lets callers call a public method. It returns the new state, an <see cref="ActionOutcome{TState}"/>, a result or
/// nothing. Parameters that are neither services nor a cancellation token come from the caller.
/// </summary>
/// <param name="name">The default is the method's, in camel case and without <c>Async</c>.</param>
[AttributeUsage(AttributeTargets.Method)]
public sealed class ActionAttribute(string? name = null) : Attribute
{
    /// <summary>The name that callers use.</summary>
    public string? Name { get; } = name;
}
