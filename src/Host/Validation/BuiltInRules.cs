using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Check = Tandem.Host.BuiltInRule.Check;

namespace Tandem.Host;

/// <summary>Tandem's own validation rules, by name.</summary>
internal static class BuiltInRules
{
    public const string Required = "required";
    public const string EqualsField = "equals";

    public static readonly Dictionary<string, BuiltInRule> All = new()
    {
        [Required] = WithoutOption(FindMissingError),
        ["email"] = WithoutOption(Text(Formats.IsEmail, "Must be an email address.")),
        ["url"] = WithoutOption(Text(Formats.IsUrl, "Must be a URL that starts with https:// or http://.")),
        ["phone"] = WithoutOption(Text(Formats.IsPhone, "Must be a phone number.")),
        ["postalCode"] = new BuiltInRule("country", PostalCode),
        ["number"] = WithoutOption(Number(_ => true, message: "")),
        ["integer"] = WithoutOption(Number(number => number.IsInteger, "Must be a whole number.")),
        ["min"] = new BuiltInRule("min", Min),
        ["max"] = new BuiltInRule("max", Max),
        ["minLength"] = new BuiltInRule("length", MinLength),
        ["maxLength"] = new BuiltInRule("length", MaxLength),
        ["pattern"] = new BuiltInRule("pattern", Pattern),
        [EqualsField] = new BuiltInRule("field", SameAsField),
    };

    /// <summary>What other validators call the comparison with another field.</summary>
    public static readonly string[] EqualsAliases =
    [
        "equal",
        "equalTo",
        "equalsField",
        "same",
        "sameAs",
        "match",
        "matches",
    ];

    public static bool IsBlank(JsonNode? value) =>
        value is null || (value.GetValueKind() == JsonValueKind.String && string.IsNullOrWhiteSpace(value.ToString()));

    private static BuiltInRule WithoutOption(Check check) => new(OptionName: null, _ => check);

    private static string? FindMissingError(RuleContext context) =>
        IsBlank(context.Value) || context.Value is JsonArray { Count: 0 } ? "This is required." : null;

    private static Check Text(Func<string, bool> isValid, string message) =>
        context => TextOf(context.Value) is { } text && isValid(text) ? null : message;

    private static Check Number(Func<ExactNumber, bool> isValid, string message) =>
        context =>
        {
            if (NumberOf(context.Value) is not { } number)
            {
                return "Must be a number.";
            }

            return isValid(number) ? null : message;
        };

    private static Check Min(JsonNode? option)
    {
        var min = NumberOption(option);
        return Number(number => number.Compare(min) >= 0, $"Must be at least {min}.");
    }

    private static Check Max(JsonNode? option)
    {
        var max = NumberOption(option);
        return Number(number => number.Compare(max) <= 0, $"Must be at most {max}.");
    }

    private static Check MinLength(JsonNode? option)
    {
        var min = LengthOption(option);
        return Length(length => length >= min, "at least", min);
    }

    private static Check MaxLength(JsonNode? option)
    {
        var max = LengthOption(option);
        return Length(length => length <= max, "at most", max);
    }

    private static Check Length(Func<int, bool> isValid, string bound, int limit)
    {
        var plural = limit == 1 ? "" : "s";
        return context =>
        {
            if (context.Value is JsonArray items)
            {
                return isValid(items.Count) ? null : $"Must have {bound} {limit} item{plural}.";
            }

            if (TextOf(context.Value) is not { } text)
            {
                return "Must be text or a list.";
            }

            return isValid(Formats.LengthOf(text)) ? null : $"Must have {bound} {limit} character{plural}.";
        };
    }

    private static Check PostalCode(JsonNode? option)
    {
        var country = option is null ? null : TextOption(option, example: "DE").Trim();
        if (country is not null && !Formats.PostalCodes.ContainsKey(country))
        {
            throw new FormatException("Its country must be one of DE, US, UK and FR.");
        }

        return Text(text => Formats.IsPostalCode(text, country), "Must be a postal code.");
    }

    private static Check Pattern(JsonNode? option)
    {
        var pattern = new TextPattern(TextOption(option, example: "^[a-z]+$"));
        return context =>
        {
            var isMatch = TextOf(context.Value) is { } text ? pattern.IsMatch(text) : false;
            return isMatch switch
            {
                true => null,
                false => "Does not have the required format.",
                null => "Could not be checked against its pattern in time.",
            };
        };
    }

    private static Check SameAsField(JsonNode? option)
    {
        var otherField = DocumentPath.Parse(TextOption(option, example: "password"));
        return context =>
        {
            var otherPath = otherField.FillWildcardsFrom(context.Path);
            otherPath.TryGet(context.Document, out var otherValue);
            var areBothBlank = IsBlank(context.Value) && IsBlank(otherValue);
            var isSame = areBothBlank || JsonComparison.AreEqual(context.Value, otherValue);
            return isSame ? null : $"Must be the same as '{otherPath}'.";
        };
    }

    // A postal code or phone number may well have been sent as a number.
    private static string? TextOf(JsonNode? value) =>
        JsonComparison.KindOf(value) is JsonValueKind.String or JsonValueKind.Number ? value!.ToString() : null;

    // A form sends its numbers as text.
    private static ExactNumber? NumberOf(JsonNode? value) =>
        JsonComparison.KindOf(value) == JsonValueKind.String
            ? Formats.NumberIn(value!.ToString())
            : ExactNumber.Of(value);

    private static ExactNumber NumberOption(JsonNode? option) =>
        NumberOf(option) ?? throw new FormatException("It needs a number, as in \"options\": {\"value\": 18}.");

    private static int LengthOption(JsonNode? option)
    {
        // A whole number may be written with a fraction of zeros, as in 3.0.
        var number = NumberOption(option);
        if (number.IsInteger && int.TryParse(number.ToString().Split('.')[0], NumberStyles.None, null, out var length))
        {
            return length;
        }

        throw new FormatException("Its length must be a whole number, 0 or more.");
    }

    private static string TextOption(JsonNode? option, string example)
    {
        if (JsonComparison.KindOf(option) != JsonValueKind.String)
        {
            throw new FormatException($"It needs a string, as in \"options\": {{\"value\": \"{example}\"}}.");
        }

        return option!.ToString();
    }
}
