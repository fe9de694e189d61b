using System.Text.Json;

namespace Tandem.Host;

/// <summary>The arguments of an action or a mount method. JSON alone converts to those of a REST caller.</summary>
/// <param name="Json">An object with the arguments by name.</param>
/// <param name="IsFromCode">Whether they may fill members that only the app's own code can set.</param>
internal readonly record struct CallArguments(JsonElement Json, bool IsFromCode)
{
    public static implicit operator CallArguments(JsonElement json) => new(json, IsFromCode: false);

    /// <summary>JSON that the app passes on as it is may be a REST caller's.</summary>
    public static CallArguments From(object? arguments, IServiceProvider services)
    {
        var json = services.GetRequiredService<ValueJson>().ToElement(arguments);
        return new(json, IsFromCode: arguments is not (JsonElement or System.Text.Json.Nodes.JsonNode));
    }
}
