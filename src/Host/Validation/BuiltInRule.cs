using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>One of Tandem's own validation rules.</summary>
/// <param name="OptionName">What its one option may be called besides <c>value</c>. Null if it takes none.</param>
/// <param name="Create">
/// Makes the check from the option. It throws <see cref="FormatException"/> if that is unusable.
/// </param>
internal sealed record BuiltInRule(string? OptionName, Func<JsonNode?, BuiltInRule.Check> Create)
{
    /// <summary>Returns why a value is not valid, or null.</summary>
    public delegate string? Check(RuleContext context);
}
