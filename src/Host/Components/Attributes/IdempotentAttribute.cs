namespace Tandem.Host;

/// <summary>Makes an action require an <c>Idempotency-Key</c>.</summary>
/// <param name="lifetime">How long a repeat gets the first reply.</param>
[AttributeUsage(AttributeTargets.Method)]
public sealed class IdempotentAttribute(string lifetime = "24h") : Attribute
{
    /// <summary>How long a repeat gets the first reply.</summary>
    public string Lifetime { get; } = lifetime;
}
