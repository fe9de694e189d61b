using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>The rules that schemas and attributes can name: Tandem's, and the app's own.</summary>
internal sealed class RuleCatalog
{
    public static readonly RuleCatalog BuiltIn = new([]);

    private readonly Dictionary<string, CustomRule> _custom = [];

    public RuleCatalog(IEnumerable<CustomRule> custom)
    {
        foreach (var rule in custom)
        {
            if (
                BuiltInRules.All.Keys.Any(known => Spelling.Fold(known) == Spelling.Fold(rule.Name))
                || !_custom.TryAdd(Spelling.Fold(rule.Name), rule)
            )
            {
                throw new TandemException(
                    ErrorCodes.InvalidSettings,
                    $"The validation rule '{rule.Name}' cannot be added: another has that name."
                );
            }
        }
    }

    public bool IsCustom(Rule rule) => _custom.ContainsKey(Spelling.Fold(rule.Name));

    /// <summary>The rule, or null after adding to <paramref name="errors"/>.</summary>
    public FieldRule? Create(Rule rule, FieldErrors errors)
    {
        var given = rule.Options is null ? null : JsonSerializer.SerializeToNode(rule.Options, TandemJson.Options);
        var options = given as JsonObject ?? (given is null ? [] : new() { ["value"] = given });
        var message = rule.Message ?? options["message"]?.ToString();
        if (_custom.TryGetValue(Spelling.Fold(rule.Name), out var custom))
        {
            return new(
                async context => await custom.IsValid(context) ? null : custom.Message,
                options,
                message,
                ChecksBlanks: false,
                IsCustom: true
            );
        }

        if (FindBuiltIn(rule.Name) is not { } name)
        {
            errors.Add(
                "",
                $"There is no rule '{StorableText.Clip(rule.Name, 80)}'.",
                Spelling.Nearest(rule.Name, BuiltInRules.All.Keys.Concat(_custom.Values.Select(known => known.Name)))
            );
            return null;
        }

        var (option, create) = BuiltInRules.All[name];
        string[] known = option is null ? ["message"] : ["value", option, "message"];
        foreach (var (unknown, _) in options.Where(member => !known.Contains(member.Key)))
        {
            errors.Add(
                "",
                $"The rule '{name}' has no option '{StorableText.Clip(unknown, 80)}'.",
                Spelling.Nearest(unknown, known)
            );
        }

        try
        {
            var check = create(option is null ? null : options["value"] ?? options[option]);
            return new(
                context => new(check(context)),
                options,
                message,
                name is BuiltInRules.Required or BuiltInRules.EqualsField,
                IsCustom: false
            );
        }
        catch (FormatException exception)
        {
            errors.Add("", $"The rule '{name}' cannot be used. {exception.Message}");
            return null;
        }
    }

    private static string? FindBuiltIn(string name) =>
        Spelling.Fold(name.Trim()) is var folded
        && BuiltInRules.EqualsAliases.Any(alias => Spelling.Fold(alias) == folded)
            ? BuiltInRules.EqualsField
            : BuiltInRules.All.Keys.FirstOrDefault(known => Spelling.Fold(known) == folded);
}
