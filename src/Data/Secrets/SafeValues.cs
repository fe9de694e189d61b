using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Data;

/// <summary>Makes anything fit for an error report: without secrets, storable, and of bounded size. Nothing here throws.</summary>
internal static class SafeValues
{
    private const int Deepest = 16;
    private const int MostCharacters = 32 * 1024;

    // Clipping comes last, so that it cannot cut a secret off from the name that gives it away.
    [return: System.Diagnostics.CodeAnalysis.NotNullIfNotNull(nameof(text))]
    public static string? Text(string? text, int length = ErrorReport.LongestLabel) =>
        text is null ? null : StorableText.Clip(Redactor.Redact(StorableText.Clip(text, length * 2)), length);

    public static string Read(Func<string?> read, int length)
    {
        try
        {
            return Text(read() ?? "", length);
        }
        catch (Exception exception)
        {
            return $"(unreadable: {exception.GetType().Name})";
        }
    }

    public static JsonNode? Serialize(object? value)
    {
        try
        {
            return Json(TandemJson.ToElement(value), ErrorReport.LongestMessage);
        }
        catch (Exception exception)
        {
            return $"(unreadable {value?.GetType().Name}: {exception.GetType().Name})";
        }
    }

    public static JsonNode? Json(JsonElement json, int room = MostCharacters) => Copy(json, 0, ref room);

    private static bool NamesSecret(JsonElement pair, string member) =>
        pair.TryGetProperty(member, out var name)
        && name.ValueKind == JsonValueKind.String
        && SecretNames.IsSecret(name.GetString()!);

    private static JsonNode? Copy(JsonElement json, int depth, ref int room)
    {
        room -= 8;
        switch (json.ValueKind)
        {
            case JsonValueKind.Undefined or JsonValueKind.Null:
                return null;
            case not JsonValueKind.Null when room <= 0 || depth > Deepest:
                return "…";
            case JsonValueKind.Object:
                var members = new JsonObject();
                var namesSecret = NamesSecret(json, "name") || NamesSecret(json, "key");
                for (var each = json.EnumerateObject(); room > 0 && each.MoveNext(); )
                {
                    var name = each.Current.Name;
                    var value = each.Current.Value;
                    room -= Math.Min(name.Length, ErrorReport.LongestLabel);
                    members[Text(name)] =
                        SecretNames.HidesValue(name, value.ValueKind)
                        || (namesSecret && name == "value" && value.ValueKind != JsonValueKind.Null)
                            ? Redactor.Mask
                        : name == "query_string" && value.ValueKind == JsonValueKind.String
                            ? Text($"?{value.GetString()}", 2000)[1..]
                        : Copy(value, depth + 1, ref room);
                }

                return members;
            case JsonValueKind.Array:
                // Headers and tags often come as pairs of a name and a value.
                if (
                    json.GetArrayLength() == 2
                    && json[0].ValueKind == JsonValueKind.String
                    && json[0].GetString() is { Length: < 60 } key
                    && !key.Contains(' ')
                    && SecretNames.IsSecret(key)
                )
                {
                    return new JsonArray(Text(key), Redactor.Mask);
                }

                var items = new JsonArray();
                var followsOption = false;
                for (var each = json.EnumerateArray(); room > 0 && each.MoveNext(); )
                {
                    items.Add(followsOption ? (JsonNode)Redactor.Mask : Copy(each.Current, depth + 1, ref room));
                    followsOption =
                        each.Current.ValueKind == JsonValueKind.String
                        && SecretNames.IsSecretOption(each.Current.GetString()!);
                }

                return items;
            case JsonValueKind.String:
                var text = Text(json.GetString()!, Math.Min(room, ErrorReport.LongestMessage));
                room -= text.Length;
                return text;
            default:
                return json.GetRawText() is { Length: > 40 } number ? Text(number) : JsonValue.Create(json);
        }
    }
}
