using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>A rule with its options, ready to run.</summary>
/// <param name="ProblemAsync">Gives the rule's own message, or null if the value is fine.</param>
/// <param name="Options">Its options.</param>
/// <param name="Message">Takes the place of the rule's own.</param>
/// <param name="ChecksBlanks">Most rules leave a blank value to <c>required</c>.</param>
/// <param name="IsCustom">Whether it runs the app's code.</param>
internal sealed record FieldRule(
    Func<RuleContext, ValueTask<string?>> ProblemAsync,
    JsonObject Options,
    string? Message,
    bool ChecksBlanks,
    bool IsCustom
)
{
    public async ValueTask<string?> CheckAsync(RuleContext context) =>
        (ChecksBlanks || !BuiltInRules.IsBlank(context.Value)) && await ProblemAsync(context) is { } problem
            ? Message ?? problem
            : null;
}
