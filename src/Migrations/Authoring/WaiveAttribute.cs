namespace Tandem.Migrations;

/// <summary>Tells <c>migrate check</c> that a rule does not matter for this migration, and why.</summary>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class WaiveAttribute(SafetyRule rule, string reason) : Attribute
{
    /// <summary>The rule.</summary>
    public SafetyRule Rule { get; } = rule;

    /// <summary>Why it is safe. A waiver without a reason waives nothing.</summary>
    public string Reason { get; } = reason;
}
