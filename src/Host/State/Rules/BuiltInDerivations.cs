using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>The functions that a rule can name over REST. An array counts as its items, and a missing value is left out.</summary>
internal static class BuiltInDerivations
{
    private static readonly ExactNumber Zero = new(0, 0);

    private static readonly Dictionary<string, Func<DerivationInput[], JsonNode?>> Functions = new(
        StringComparer.OrdinalIgnoreCase
    )
    {
        ["sum"] = inputs => NumbersIn(inputs).Aggregate(Zero, (a, b) => a + b).ToNode(),
        ["difference"] = inputs =>
            NumbersIn(inputs[..1])
                .Concat(NumbersIn(inputs[1..]).Select(number => -number))
                .Aggregate(Zero, (a, b) => a + b)
                .ToNode(),

        // Leaving a factor out would price a line without a quantity as one item.
        ["product"] = inputs =>
            Array.Exists(inputs, input => input.Value is null)
                ? null
                : NumbersIn(inputs).Aggregate(new ExactNumber(1, 0), (a, b) => a * b).ToNode(),
        ["min"] = inputs => Extreme(inputs, -1),
        ["max"] = inputs => Extreme(inputs, 1),
        ["count"] = inputs => ItemsIn(inputs).Count(),
        ["concat"] = inputs =>
            string.Concat(
                ItemsIn(inputs)
                    .Select(item =>
                        item.Value!.GetValueKind() == JsonValueKind.String
                            ? item.Value.ToString()
                            : TandemJson.Write(item.Value)
                    )
            ),
    };

    /// <summary>Reads <c>{"sum": ["a", "b"]}</c>. Returns null after adding to <paramref name="errors"/>.</summary>
    public static Derivation? From(Dictionary<string, JsonElement> json, FieldErrors errors)
    {
        if (json.ToList() is not [var (name, given)])
        {
            errors.Add("", """Must name one function with its paths, as in {"sum": ["a", "b"]}.""");
            return null;
        }

        if (!Functions.TryGetValue(name, out var function))
        {
            errors.Add(
                "",
                $"There is no function '{StorableText.Clip(name, 80)}'.",
                Spelling.Nearest(name, Functions.Keys)
            );
            return null;
        }

        var inputs =
            given.ValueKind == JsonValueKind.String
                ? [given.GetString()!]
                : (string[]?)JsonBinder.Bind(given, typeof(string[]), errors.Under(name));
        errors.Add(name, inputs is { Length: 0 or > 100 } ? "Must list 1 to 100 paths." : null);
        return inputs is null ? null : new(inputs, function);
    }

    private static IEnumerable<DerivationInput> ItemsIn(DerivationInput[] inputs) =>
        inputs
            .SelectMany(input =>
                input.Value is JsonArray items ? items.Select(item => input with { Value = item }) : [input]
            )
            .Where(item => item.Value is not null);

    private static IEnumerable<ExactNumber> NumbersIn(DerivationInput[] inputs) =>
        ItemsIn(inputs)
            .Select(item =>
                ExactNumber.Of(item.Value)
                ?? throw FieldErrors.Single(
                    item.Path.ToString(),
                    "Must be a number, since another value is derived from it."
                )
            );

    private static JsonNode? Extreme(DerivationInput[] inputs, int sign) =>
        NumbersIn(inputs)
            .Aggregate((ExactNumber?)null, (best, number) =>
                best is null || number.Compare(best.Value) == sign ? number : best
            )
            ?.ToNode();
}
