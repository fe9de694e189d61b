using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Tandem.Host;

/// <summary>Reads error reports, which are worth keeping even when their text is broken or a field has an odd type.</summary>
internal static partial class LooseJson
{
    /// <summary>Replaces bytes that are not UTF-8, and escapes that are half of a surrogate pair.</summary>
    public static byte[] Repair(ReadOnlySpan<byte> json) =>
        Encoding.UTF8.GetBytes(
            Escape().Replace(Encoding.UTF8.GetString(json), escape => escape.Length == 6 ? @"\ufffd" : escape.Value)
        );

    public static JsonElement Parse(ReadOnlySpan<byte> json) =>
        JsonElement.Parse(
            System.Text.Unicode.Utf8.IsValid(json) && json.IndexOf(@"\ud"u8) < 0 && json.IndexOf(@"\uD"u8) < 0
                ? json
                : Repair(json),
            new() { MaxDepth = Limits.DeepestNesting }
        );

    public static int CountValues(JsonElement json) =>
        1
        + json.ValueKind switch
        {
            JsonValueKind.Object => json.EnumerateObject().Sum(member => CountValues(member.Value)),
            JsonValueKind.Array => json.EnumerateArray().Sum(CountValues),
            _ => 0,
        };

    /// <summary>The member, or an undefined element if this is no object or has none.</summary>
    public static JsonElement At(this JsonElement json, string name) =>
        json.ValueKind == JsonValueKind.Object && json.TryGetProperty(name, out var member) ? member : default;

    public static string? AsText(this JsonElement json) =>
        json.ValueKind switch
        {
            JsonValueKind.String => json.GetString() is [_, ..] text ? text : null,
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

    [GeneratedRegex(@"\\\\|\\u[dD][89abAB][0-9a-fA-F]{2}\\u[dD][c-fC-F][0-9a-fA-F]{2}|\\u[dD][89a-fA-F][0-9a-fA-F]{2}")]
    private static partial Regex Escape();
}
