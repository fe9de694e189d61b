using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>A validation rule with its options, ready to run.</summary>
/// <param name="FindErrorAsync">Gives the rule's own message, or null if the value is fine.</param>
/// <param name="Options">Its options.</param>
/// <param name="Message">Takes the place of the rule's own message.</param>
/// <param name="ChecksBlanks">Whether it runs for a blank value too. Most rules leave that to <c>required</c>.</param>
/// <param name="IsCustom">Whether it runs the app's code.</param>
internal sealed record FieldRule(
    Func<RuleContext, ValueTask<string?>> FindErrorAsync,
    JsonObject Options,
    string? Message,
    bool ChecksBlanks,
    bool IsCustom
)
{
    /// <summary>Returns the message to show, or null if the value is fine.</summary>
    public async ValueTask<string?> CheckAsync(RuleContext context)
    {
        if (!ChecksBlanks && BuiltInRules.IsBlank(context.Value))
        {
            return null;
        }

        var error = await FindErrorAsync(context);
        return error is null ? null : Message ?? error;
    }
}
