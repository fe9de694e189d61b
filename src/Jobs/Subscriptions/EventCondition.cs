using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Jobs;

/// <summary>A subscription's <c>where</c>: paths into an event's data, each with a value or with comparisons such as <c>{"$gt": 100}</c>.</summary>
internal static class EventCondition
{
    private static readonly Dictionary<string, Func<int, bool>> Orders = new()
    {
        ["$gt"] = order => order > 0,
        ["$gte"] = order => order >= 0,
        ["$lt"] = order => order < 0,
        ["$lte"] = order => order <= 0,
    };

    private static readonly string[] Operators = ["$eq", "$ne", "$in", .. Orders.Keys];

    public static void Check(JsonObject? where, FieldErrors errors)
    {
        foreach (var (path, wanted) in where ?? [])
        {
            errors.Add(path, DocumentPath.Problem(path));
            foreach (var (name, operand) in ComparisonsOf(wanted))
            {
                var kind = JsonComparison.KindOf(operand);
                errors.Add(
                    path,
                    Operators.Contains(name)
                        ? null
                        : $"'{StorableText.Clip(name, 40)}' is not one of {string.Join(", ", Operators)}."
                );
                errors.Add(path, name == "$in" && kind != JsonValueKind.Array ? "$in takes an array." : null);
                errors.Add(
                    path,
                    Orders.ContainsKey(name) && kind is not (JsonValueKind.Number or JsonValueKind.String)
                        ? $"{name} takes a number or a string."
                        : null
                );
            }
        }
    }

    public static bool Holds(JsonObject where, JsonNode? data) =>
        where.All(condition =>
        {
            // A path may also start at the event, as data.total does.
            var path = DocumentPath.Parse(condition.Key);
            _ =
                path.TryGet(data, out var value)
                || (
                    path.Segments is ["data", ..]
                    && DocumentPath.Parse(DocumentPath.PointerOf(path.Segments.Skip(1))).TryGet(data, out value)
                );
            return ComparisonsOf(condition.Value).All(comparison => Compare(value, comparison.Key, comparison.Value));
        });

    private static List<KeyValuePair<string, JsonNode?>> ComparisonsOf(JsonNode? wanted) =>
        wanted is JsonObject members && members.Any(member => member.Key.StartsWith('$'))
            ? [.. members]
            : [new("$eq", wanted)];

    private static bool Compare(JsonNode? value, string name, JsonNode? operand) =>
        name switch
        {
            "$eq" => JsonComparison.AreEqual(value, operand),
            "$ne" => !JsonComparison.AreEqual(value, operand),
            "$in" => operand!.AsArray().Any(item => JsonComparison.AreEqual(value, item)),
            _ when JsonComparison.KindOf(value) != JsonComparison.KindOf(operand) => false,
            _ => Orders[name]
                (
                    ExactNumber.Of(value)?.Compare(ExactNumber.Of(operand)!.Value)
                        ?? string.CompareOrdinal((string?)value, (string?)operand)
                ),
        };
}
