using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Host;

internal static class BuiltInRules
{
    public const string Required = "required";
    public const string EqualsField = "equals";

    /// <summary>By name: what the rule's one option is called besides <c>value</c>, and how the rule is made from it.</summary>
    public static readonly Dictionary<
        string,
        (string? Option, Func<JsonNode?, Func<RuleContext, string?>> Create)
    > All = new()
    {
        [Required] = (null, _ =>
            context => IsBlank(context.Value) || context.Value is JsonArray { Count: 0 } ? "This is required." : null
        ),
        ["email"] = (null, _ => Text(Formats.IsEmail, "Must be an email address.")),
        ["url"] = (null, _ => Text(Formats.IsUrl, "Must be a URL that starts with https:// or http://.")),
        ["phone"] = (null, _ => Text(Formats.IsPhone, "Must be a phone number.")),
        ["postalCode"] = ("country", PostalCode),
        ["number"] = (null, _ => Number(_ => true, "")),
        ["integer"] = (null, _ => Number(number => number.IsInteger, "Must be a whole number.")),
        ["min"] = ("min", option => Bound(NumberOption(option), "least", order => order >= 0)),
        ["max"] = ("max", option => Bound(NumberOption(option), "most", order => order <= 0)),
        ["minLength"] = ("length", option => Length(option, "least", (length, limit) => length >= limit)),
        ["maxLength"] = ("length", option => Length(option, "most", (length, limit) => length <= limit)),
        ["pattern"] = ("pattern", Pattern),
        [EqualsField] = ("field", Same),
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

    // A postal code or phone number may well have been sent as a number.
    private static string? TextOf(JsonNode? value) =>
        JsonComparison.KindOf(value) is JsonValueKind.String or JsonValueKind.Number ? value!.ToString() : null;

    private static ExactNumber? NumberOf(JsonNode? value) =>
        JsonComparison.KindOf(value) == JsonValueKind.String
            ? Formats.NumberIn(value!.ToString())
            : ExactNumber.Of(value);

    private static ExactNumber NumberOption(JsonNode? option) =>
        NumberOf(option) ?? throw new FormatException("It needs a number, as in \"options\": {\"value\": 18}.");

    private static string TextOption(JsonNode? option, string example) =>
        JsonComparison.KindOf(option) == JsonValueKind.String
            ? option!.ToString()
            : throw new FormatException($"It needs a string, as in \"options\": {{\"value\": \"{example}\"}}.");

    private static Func<RuleContext, string?> Text(Func<string, bool> isValid, string message) =>
        context => TextOf(context.Value) is { } text && isValid(text) ? null : message;

    private static Func<RuleContext, string?> Number(Func<ExactNumber, bool> isValid, string message) =>
        context =>
            NumberOf(context.Value) is not { } number ? "Must be a number."
            : isValid(number) ? null
            : message;

    private static Func<RuleContext, string?> Bound(ExactNumber limit, string bound, Func<int, bool> isValid) =>
        Number(number => isValid(number.Compare(limit)), $"Must be at {bound} {limit}.");

    private static Func<RuleContext, string?> Length(JsonNode? option, string bound, Func<int, int, bool> isValid)
    {
        var limit =
            NumberOption(option) is { IsInteger: true } number
            && int.TryParse(
                number.ToString().Split('.')[0],
                System.Globalization.NumberStyles.None,
                null,
                out var whole
            )
                ? whole
                : throw new FormatException("Its length must be a whole number, 0 or more.");
        var plural = limit == 1 ? "" : "s";
        return context =>
            context.Value is JsonArray items
                ? (isValid(items.Count, limit) ? null : $"Must have at {bound} {limit} item{plural}.")
            : TextOf(context.Value) is not { } text ? "Must be text or a list."
            : isValid(Formats.LengthOf(text), limit) ? null
            : $"Must have at {bound} {limit} character{plural}.";
    }

    private static Func<RuleContext, string?> PostalCode(JsonNode? option)
    {
        var country = option is null ? null : TextOption(option, "DE").Trim();
        return country is null || Formats.PostalCodes.ContainsKey(country)
            ? Text(text => Formats.IsPostalCode(text, country), "Must be a postal code.")
            : throw new FormatException("Its country must be one of DE, US, UK and FR.");
    }

    private static Func<RuleContext, string?> Pattern(JsonNode? option)
    {
        var pattern = new TextPattern(TextOption(option, "^[a-z]+$"));
        return context =>
            (TextOf(context.Value) is { } text ? pattern.IsMatch(text) : false) switch
            {
                true => null,
                false => "Does not have the required format.",
                null => "Could not be checked against its pattern in time.",
            };
    }

    private static Func<RuleContext, string?> Same(JsonNode? option)
    {
        var other = DocumentPath.Parse(TextOption(option, "password"));
        return context =>
        {
            var path = other.Beside(context.Path);
            path.TryGet(context.Document, out var value);
            return JsonComparison.AreEqual(context.Value, value) || (IsBlank(context.Value) && IsBlank(value))
                ? null
                : $"Must be the same as '{path}'.";
        };
    }
}
