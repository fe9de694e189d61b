using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>The arguments of an action or a mount method.</summary>
/// <param name="Json">An object with the arguments by name.</param>
/// <param name="IsFromCode">Whether they may fill members that only the app's own code can set.</param>
internal readonly record struct CallArguments(JsonElement Json, bool IsFromCode)
{
    /// <summary>The arguments of a REST caller.</summary>
    public static implicit operator CallArguments(JsonElement json) => new(json, IsFromCode: false);

    /// <summary>The arguments that the app's own code gives.</summary>
    public static CallArguments From(object? arguments, IServiceProvider services)
    {
        var json = services.GetRequiredService<ValueJson>().ToElement(arguments);

        // The app may be passing on JSON that a REST caller sent, so raw JSON gets only a REST caller's rights.
        var isRawJson = arguments is JsonElement or JsonNode;
        return new CallArguments(json, IsFromCode: !isRawJson);
    }
}
