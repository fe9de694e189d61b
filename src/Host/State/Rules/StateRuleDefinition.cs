using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>
/// A rule as requests give it, and as it is stored. It takes its pattern too, so that what was read can be sent back.
/// </summary>
internal sealed record StateRuleDefinition(
    string? Pattern = null,
    JsonNode? Initial = null,
    Dictionary<string, JsonElement>? Schema = null,
    IReadOnlyList<string>? ReadOnly = null,
    Dictionary<string, Dictionary<string, JsonElement>>? Derived = null,
    int? History = null,
    TimeSpan? Ttl = null
)
{
    public CompiledRule Compile(string pattern, RuleCatalog catalog, FieldErrors errors)
    {
        var rule = new StateRule
        {
            Initial = Initial,
            Schema = Host.Schema.From(Schema ?? [], errors.Under("schema")),
            ReadOnly = ReadOnly ?? [],
            History = History,
            Ttl = Ttl,
        };
        foreach (var (path, json) in Derived ?? [])
        {
            if (BuiltInDerivations.From(json, errors.Under($"derived.{path}")) is { } derivation)
            {
                rule.Derived[path] = derivation;
            }
        }

        return new CompiledRule(pattern, rule, catalog, ValueJson.Default, errors);
    }
}
