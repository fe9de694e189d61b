using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace Tandem.Host;

/// <summary>
/// Reads error reports, which are worth keeping even when their text is broken or a field has an odd type.
/// </summary>
internal static partial class LooseJson
{
    // As in \ud83d.
    private const int UnicodeEscapeLength = 6;

    /// <summary>Replaces bytes that are not UTF-8, and escapes that are half of a surrogate pair.</summary>
    public static byte[] Repair(ReadOnlySpan<byte> json)
    {
        var text = Encoding.UTF8.GetString(json);
        var repaired = Escape()
            .Replace(text, escape => escape.Length == UnicodeEscapeLength ? @"\ufffd" : escape.Value);
        return Encoding.UTF8.GetBytes(repaired);
    }

    public static JsonElement Parse(ReadOnlySpan<byte> json)
    {
        var mayBeBroken = !Utf8.IsValid(json) || json.IndexOf(@"\ud"u8) >= 0 || json.IndexOf(@"\uD"u8) >= 0;
        var options = new JsonDocumentOptions { MaxDepth = Limits.MaxNesting };
        return JsonElement.Parse(mayBeBroken ? Repair(json) : json, options);
    }

    /// <summary>Counts the element itself and everything in it.</summary>
    public static int CountValues(JsonElement json) =>
        json.ValueKind switch
        {
            JsonValueKind.Object => 1 + json.EnumerateObject().Sum(member => CountValues(member.Value)),
            JsonValueKind.Array => 1 + json.EnumerateArray().Sum(CountValues),
            _ => 1,
        };

    /// <summary>The member, or an undefined element if this is no object or has none.</summary>
    public static JsonElement At(this JsonElement json, string name) =>
        json.ValueKind == JsonValueKind.Object && json.TryGetProperty(name, out var member) ? member : default;

    /// <summary>A string, a number or a boolean as text. Anything else is null, and so is an empty string.</summary>
    public static string? AsText(this JsonElement json) =>
        json.ValueKind switch
        {
            JsonValueKind.String => json.GetString() is { Length: > 0 } text ? text : null,
            JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => json.GetRawText(),
            _ => null,
        };

    /// <summary>A list, a list under <c>values</c>, or one item alone.</summary>
    public static List<JsonElement> AsList(this JsonElement json) =>
        json.ValueKind switch
        {
            JsonValueKind.Array => [.. json.EnumerateArray().Where(item => item.ValueKind != JsonValueKind.Null)],
            JsonValueKind.Object when json.TryGetProperty("values", out var values) => values.AsList(),
            JsonValueKind.Undefined or JsonValueKind.Null => [],
            _ => [json],
        };

    // An escaped backslash, a whole surrogate pair, or half of one. The first two are matched only to step over them.
    [GeneratedRegex(@"\\\\|\\u[dD][89abAB][0-9a-fA-F]{2}\\u[dD][c-fC-F][0-9a-fA-F]{2}|\\u[dD][89a-fA-F][0-9a-fA-F]{2}")]
    private static partial Regex Escape();
}
