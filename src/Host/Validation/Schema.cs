using System.Text.Json;

namespace Tandem.Host;

/// <summary>Rules by path. In a path, <c>*</c> stands for every item of an array: <c>lines.*.sku</c>.</summary>
public sealed class Schema : Dictionary<string, Rule[]>
{
    private const int MaxRules = 2000;

    /// <summary>Reads a schema as requests give it. A rule is a name, or <c>{rule, options, message}</c>.</summary>
    internal static Schema From(IReadOnlyDictionary<string, JsonElement> json, FieldErrors errors)
    {
        var schema = new Schema();
        var ruleCount = 0;
        foreach (var (path, rules) in json)
        {
            JsonElement[] listed = rules.ValueKind == JsonValueKind.Array ? [.. rules.EnumerateArray()] : [rules];

            // A path without rules counts as one, so that the paths are bounded too.
            ruleCount += Math.Max(1, listed.Length);
            if (ruleCount > MaxRules)
            {
                throw new TandemException(ErrorCodes.LimitExceeded, $"A schema has at most {MaxRules} rules.");
            }

            schema[path] = listed
                .Select((rule, index) => ReadRule(rule, errors.Under($"{path}.{index}")))
                .OfType<Rule>()
                .ToArray();
        }

        return schema;
    }

    /// <summary>The rule, or null after adding to <paramref name="errors"/>.</summary>
    private static Rule? ReadRule(JsonElement json, FieldErrors errors)
    {
        if (json.ValueKind == JsonValueKind.String)
        {
            return new Rule(json.GetString()!);
        }

        if (JsonBinder.Bind(json, typeof(RuleObject), errors) is not RuleObject rule)
        {
            return null;
        }

        return new Rule(rule.Rule, rule.Options, rule.Message);
    }

    private sealed record RuleObject(string Rule, JsonElement? Options = null, string? Message = null);
}
