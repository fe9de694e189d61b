using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Jobs;

/// <summary>
/// A subscription's <c>where</c>: paths into an event's data, each with a value or with comparisons such as
/// <c>{"$gt": 100}</c>.
/// </summary>
internal static class EventCondition
{
    private const int MaxShownOperatorLength = 40;

    // Each tests the result of comparing the event's value with the operand.
    private static readonly Dictionary<string, Func<int, bool>> OrderingOperators = new()
    {
        ["$gt"] = order => order > 0,
        ["$gte"] = order => order >= 0,
        ["$lt"] = order => order < 0,
        ["$lte"] = order => order <= 0,
    };

    private static readonly string[] Operators = ["$eq", "$ne", "$in", .. OrderingOperators.Keys];

    public static void Check(JsonObject? where, FieldErrors errors)
    {
        foreach (var (path, condition) in where ?? [])
        {
            errors.Add(path, DocumentPath.FindError(path));
            foreach (var (operatorName, operand) in ComparisonsOf(condition))
            {
                errors.Add(path, FindComparisonError(operatorName, operand));
            }
        }
    }

    public static bool Holds(JsonObject where, JsonNode? data)
    {
        foreach (var (path, condition) in where)
        {
            var value = FindValue(data, DocumentPath.Parse(path));
            foreach (var (operatorName, operand) in ComparisonsOf(condition))
            {
                if (!Satisfies(value, operatorName, operand))
                {
                    return false;
                }
            }
        }

        return true;
    }

    private static string? FindComparisonError(string operatorName, JsonNode? operand)
    {
        if (!Operators.Contains(operatorName))
        {
            var shown = StorableText.Truncate(operatorName, MaxShownOperatorLength);
            return $"'{shown}' is not one of {string.Join(", ", Operators)}.";
        }

        var kind = JsonComparison.KindOf(operand);
        if (operatorName == "$in" && kind != JsonValueKind.Array)
        {
            return "$in takes an array.";
        }

        if (OrderingOperators.ContainsKey(operatorName) && kind is not (JsonValueKind.Number or JsonValueKind.String))
        {
            return $"{operatorName} takes a number or a string.";
        }

        return null;
    }

    private static JsonNode? FindValue(JsonNode? data, DocumentPath path)
    {
        // A path may also start at the event instead of its data, as data.total does.
        if (!path.TryGet(data, out var value) && path.Segments is ["data", ..])
        {
            var pathInData = DocumentPath.Parse(DocumentPath.PointerOf(path.Segments.Skip(1)));
            pathInData.TryGet(data, out value);
        }

        return value;
    }

    /// <summary>The operators of a condition, with their operands. A plain value stands for <c>$eq</c>.</summary>
    private static List<KeyValuePair<string, JsonNode?>> ComparisonsOf(JsonNode? condition)
    {
        if (condition is JsonObject members && members.Any(member => member.Key.StartsWith('$')))
        {
            return [.. members];
        }

        return [KeyValuePair.Create("$eq", condition)];
    }

    private static bool Satisfies(JsonNode? value, string operatorName, JsonNode? operand) =>
        operatorName switch
        {
            "$eq" => JsonComparison.AreEqual(value, operand),
            "$ne" => !JsonComparison.AreEqual(value, operand),
            "$in" => operand!.AsArray().Any(item => JsonComparison.AreEqual(value, item)),
            _ => SatisfiesOrdering(value, operatorName, operand),
        };

    private static bool SatisfiesOrdering(JsonNode? value, string operatorName, JsonNode? operand)
    {
        if (JsonComparison.KindOf(value) != JsonComparison.KindOf(operand))
        {
            return false;
        }

        var accepts = OrderingOperators[operatorName];
        if (ExactNumber.Of(value) is { } number)
        {
            return accepts(number.Compare(ExactNumber.Of(operand)!.Value));
        }

        return accepts(string.CompareOrdinal((string?)value, (string?)operand));
    }
}
