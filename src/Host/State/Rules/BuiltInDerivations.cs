using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>
/// The functions that a rule can name over REST. An array counts as its items, and a missing value is left out.
/// </summary>
internal static class BuiltInDerivations
{
    private const int MaxInputs = 100;
    private const int MaxQuotedLength = 80;

    private static readonly ExactNumber Zero = new(0, 0);
    private static readonly ExactNumber One = new(1, 0);

    private static readonly Dictionary<string, Func<DerivationInput[], JsonNode?>> Functions = new(
        StringComparer.OrdinalIgnoreCase
    )
    {
        ["sum"] = inputs => Sum(NumbersIn(inputs)),
        ["difference"] = Difference,
        ["product"] = Product,
        ["min"] = inputs => Extreme(inputs, sign: -1),
        ["max"] = inputs => Extreme(inputs, sign: 1),
        ["count"] = inputs => ItemsIn(inputs).Count(),
        ["concat"] = inputs => string.Concat(ItemsIn(inputs).Select(item => TextOf(item.Value!))),
    };

    /// <summary>Reads <c>{"sum": ["a", "b"]}</c>. Returns null after adding to <paramref name="errors"/>.</summary>
    public static Derivation? From(Dictionary<string, JsonElement> json, FieldErrors errors)
    {
        if (json.Count != 1)
        {
            errors.Add("", """Must name one function with its paths, as in {"sum": ["a", "b"]}.""");
            return null;
        }

        var (name, paths) = json.Single();
        if (!Functions.TryGetValue(name, out var function))
        {
            errors.Add(
                "",
                $"There is no function '{StorableText.Truncate(name, MaxQuotedLength)}'.",
                Spelling.Suggest(name, Functions.Keys)
            );
            return null;
        }

        var inputs =
            paths.ValueKind == JsonValueKind.String
                ? [paths.GetString()!]
                : (string[]?)JsonBinder.Bind(paths, typeof(string[]), errors.Under(name));
        if (inputs is null)
        {
            return null;
        }

        if (inputs.Length is 0 or > MaxInputs)
        {
            errors.Add(name, $"Must list 1 to {MaxInputs} paths.");
        }

        return new Derivation(inputs, function);
    }

    private static JsonNode Sum(IEnumerable<ExactNumber> numbers) =>
        numbers.Aggregate(Zero, (sum, number) => sum + number).ToNode();

    // The first input minus all the others.
    private static JsonNode Difference(DerivationInput[] inputs)
    {
        var added = NumbersIn(inputs[..1]);
        var subtracted = NumbersIn(inputs[1..]).Select(number => -number);
        return Sum(added.Concat(subtracted));
    }

    private static JsonNode? Product(DerivationInput[] inputs)
    {
        // Leaving a missing factor out would price a line without a quantity as one item.
        if (Array.Exists(inputs, input => input.Value is null))
        {
            return null;
        }

        return NumbersIn(inputs).Aggregate(One, (product, number) => product * number).ToNode();
    }

    /// <summary>The smallest number for the sign -1, and the largest for 1.</summary>
    private static JsonNode? Extreme(DerivationInput[] inputs, int sign)
    {
        ExactNumber? best = null;
        foreach (var number in NumbersIn(inputs))
        {
            if (best is null || number.Compare(best.Value) == sign)
            {
                best = number;
            }
        }

        return best?.ToNode();
    }

    private static string TextOf(JsonNode value) =>
        value.GetValueKind() == JsonValueKind.String ? value.ToString() : TandemJson.Write(value);

    private static IEnumerable<DerivationInput> ItemsIn(DerivationInput[] inputs) =>
        inputs.SelectMany(Flatten).Where(item => item.Value is not null);

    private static IEnumerable<DerivationInput> Flatten(DerivationInput input) =>
        input.Value is JsonArray items ? items.Select(item => input with { Value = item }) : [input];

    private static IEnumerable<ExactNumber> NumbersIn(DerivationInput[] inputs) =>
        ItemsIn(inputs).Select(RequireNumber);

    private static ExactNumber RequireNumber(DerivationInput item) =>
        ExactNumber.Of(item.Value)
        ?? throw FieldErrors.Single(item.Path.ToString(), "Must be a number, since another value is derived from it.");
}
