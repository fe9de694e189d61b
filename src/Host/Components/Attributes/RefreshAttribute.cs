namespace Tandem.Host;

/// <summary>
/// Marks a public method that returns a fresh state. It runs on an interval, once for the cluster, while someone
/// watches the instance.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class RefreshAttribute(string interval) : Attribute
{
    /// <summary>Such as <c>5s</c>.</summary>
    public string Interval { get; } = interval;
}
