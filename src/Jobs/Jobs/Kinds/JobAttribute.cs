namespace Tandem.Jobs;

/// <summary>Marks the arguments of a job. Stored jobs refer to the kind, so the type can be renamed or moved.</summary>
/// <param name="kind">A name that never changes, such as <c>ship-order</c>.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class JobAttribute(string kind) : Attribute
{
    /// <summary>The job's stable name.</summary>
    public string Kind { get; } = kind;

    /// <summary>The queue that such jobs go to unless they name another.</summary>
    public string Queue { get; set; } = "default";

    /// <summary>Whether REST callers may start this kind.</summary>
    public bool OpenToRest { get; set; }

    /// <summary>How long an attempt may take, such as <c>30s</c>. The default is no limit.</summary>
    public string? Timeout { get; set; }

    /// <summary>How long a succeeded or cancelled job is kept, such as <c>7d</c>. The default is <c>Tandem:Jobs:Retention</c>.</summary>
    public string? Retention { get; set; }
}
