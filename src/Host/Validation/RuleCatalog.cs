using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>The validation rules that schemas and attributes can name: Tandem's, and the app's own.</summary>
internal sealed class RuleCatalog
{
    /// <summary>For attributes that are checked without the app's services.</summary>
    public static readonly RuleCatalog BuiltIn = new([]);

    private const int MaxQuotedLength = 80;

    private readonly Dictionary<string, CustomRule> _customByFoldedName = [];

    public RuleCatalog(IEnumerable<CustomRule> custom)
    {
        foreach (var rule in custom)
        {
            var foldedName = Spelling.Normalize(rule.Name);
            var isBuiltIn = BuiltInRules.All.Keys.Any(name => Spelling.Normalize(name) == foldedName);
            if (isBuiltIn || !_customByFoldedName.TryAdd(foldedName, rule))
            {
                throw new TandemException(
                    ErrorCodes.InvalidSettings,
                    $"The validation rule '{rule.Name}' cannot be added: another has that name."
                );
            }
        }
    }

    public bool IsCustom(Rule rule) => _customByFoldedName.ContainsKey(Spelling.Normalize(rule.Name));

    /// <summary>The rule, or null after adding to <paramref name="errors"/>.</summary>
    public FieldRule? Create(Rule rule, FieldErrors errors)
    {
        var options = OptionsOf(rule);
        var message = rule.Message ?? options["message"]?.ToString();
        if (_customByFoldedName.TryGetValue(Spelling.Normalize(rule.Name), out var custom))
        {
            return CreateCustom(custom, options, message);
        }

        if (FindBuiltInName(rule.Name) is { } name)
        {
            return CreateBuiltIn(name, options, message, errors);
        }

        var allNames = BuiltInRules.All.Keys.Concat(_customByFoldedName.Values.Select(customRule => customRule.Name));
        errors.Add(
            "",
            $"There is no rule '{StorableText.Truncate(rule.Name, MaxQuotedLength)}'.",
            Spelling.Suggest(rule.Name, allNames)
        );
        return null;
    }

    // An option that is no object is short for {"value": option}.
    private static JsonObject OptionsOf(Rule rule)
    {
        var json = rule.Options is null ? null : JsonSerializer.SerializeToNode(rule.Options, TandemJson.Options);
        return json switch
        {
            null => [],
            JsonObject options => options,
            _ => new JsonObject { ["value"] = json },
        };
    }

    private static FieldRule CreateCustom(CustomRule custom, JsonObject options, string? message) =>
        new(
            async context => await custom.IsValid(context) ? null : custom.Message,
            options,
            message,
            ChecksBlanks: false,
            IsCustom: true
        );

    private static FieldRule? CreateBuiltIn(string name, JsonObject options, string? message, FieldErrors errors)
    {
        var builtIn = BuiltInRules.All[name];
        CheckOptionNames(name, builtIn, options, errors);
        try
        {
            var option = builtIn.OptionName is null ? null : options["value"] ?? options[builtIn.OptionName];
            var check = builtIn.Create(option);
            return new FieldRule(
                context => ValueTask.FromResult(check(context)),
                options,
                message,
                ChecksBlanks: name is BuiltInRules.Required or BuiltInRules.EqualsField,
                IsCustom: false
            );
        }
        catch (FormatException exception)
        {
            errors.Add("", $"The rule '{name}' cannot be used. {exception.Message}");
            return null;
        }
    }

    private static void CheckOptionNames(string ruleName, BuiltInRule builtIn, JsonObject options, FieldErrors errors)
    {
        string[] allowed = builtIn.OptionName is null ? ["message"] : ["value", builtIn.OptionName, "message"];
        foreach (var (optionName, _) in options)
        {
            if (!allowed.Contains(optionName))
            {
                errors.Add(
                    "",
                    $"The rule '{ruleName}' has no option '{StorableText.Truncate(optionName, MaxQuotedLength)}'.",
                    Spelling.Suggest(optionName, allowed)
                );
            }
        }
    }

    private static string? FindBuiltInName(string spelling)
    {
        var folded = Spelling.Normalize(spelling.Trim());
        if (BuiltInRules.EqualsAliases.Any(alias => Spelling.Normalize(alias) == folded))
        {
            return BuiltInRules.EqualsField;
        }

        return BuiltInRules.All.Keys.FirstOrDefault(name => Spelling.Normalize(name) == folded);
    }
}
