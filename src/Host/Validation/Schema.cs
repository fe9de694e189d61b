using System.Text.Json;

namespace Tandem.Host;

/// <summary>Rules by path. In a path, <c>*</c> stands for every item of an array: <c>lines.*.sku</c>.</summary>
public sealed class Schema : Dictionary<string, Rule[]>
{
    private const int MostRules = 2000;

    /// <summary>Reads a schema as requests give it. A rule is a name, or <c>{rule, options, message}</c>.</summary>
    internal static Schema From(IReadOnlyDictionary<string, JsonElement> json, FieldErrors errors)
    {
        var schema = new Schema();
        var count = 0;
        foreach (var (path, rules) in json)
        {
            JsonElement[] listed = rules.ValueKind == JsonValueKind.Array ? [.. rules.EnumerateArray()] : [rules];
            if ((count += Math.Max(1, listed.Length)) > MostRules)
            {
                throw new TandemException(ErrorCodes.LimitExceeded, $"A schema has at most {MostRules} rules.");
            }

            schema[path] =
            [
                .. listed.Select((rule, index) => Read(rule, errors.Under($"{path}.{index}"))).OfType<Rule>(),
            ];
        }

        return schema;
    }

    private static Rule? Read(JsonElement json, FieldErrors errors) =>
        json.ValueKind == JsonValueKind.String ? json.GetString()!
        : JsonBinder.Bind(json, typeof(Spelled), errors) is Spelled rule
            ? new Rule(rule.Rule, rule.Options, rule.Message)
        : null;

    private sealed record Spelled(string Rule, JsonElement? Options = null, string? Message = null);
}
